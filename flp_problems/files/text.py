"""Text and JSON from a user's file, within limits and in any common encoding."""

import codecs
import json
import logging
import re
from pathlib import Path
from typing import Any

from flp_problems.core.errors import InputError, brief

MOST_BYTES = 256 * 2**20
DEEPEST_NESTING = 32
# Almost any bytes pass for this code page, so the user is told whenever it is assumed.
GUESSED = "Windows-1252"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int = MOST_BYTES) -> bytes:
    """The file's content. Errors here and below leave the file's name to the caller."""
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            content = b"" if size > most else file.read(size + 1 if size else most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', error)}") from None
    if max(size, len(content)) > most:
        raise InputError(f"the file is larger than the limit of {most // 2**20} MB")
    return content


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, with every line ending in a line feed, and the encoding that it was in.

    That is UTF-8, UTF-16 or UTF-32 where the bytes show it, else `encoding`, else Windows-1252.
    """
    choices = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not choices and content[:200].count(0) > 1:
        little = content[1:200:2].count(0) > content[:200:2].count(0)
        choices = ["utf-16-le" if little else "utf-16-be"]
    for choice in choices or ["utf-8", encoding or GUESSED]:
        try:
            text = content.decode(choice)
        except UnicodeError:
            continue
        if "\0" not in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
            return text.lstrip("\ufeff").rstrip("\x1a"), choice
    raise InputError(f"this is not text in UTF-8, UTF-16 or {encoding or GUESSED}")


def read_text(path: Path) -> str:
    """The file as text, which must not be blank."""
    text, encoding = decode(read_bytes(path))
    if not text or text.isspace():
        raise InputError("the file is empty")
    if encoding == GUESSED:
        logging.getLogger("flp").warning(
            "warning: %s is not UTF-8, so it was read as %s; if %s is garbled, save it as UTF-8",
            *(path, GUESSED, foreign_word(text)),
        )
    return text


def foreign_word(text: str) -> str:
    """The first word with a letter outside ASCII, quoted, by which a user can judge a guess."""
    at = match.start() if (match := re.search(r"[^\x00-\x7f]", text)) else 0
    words = re.split(r'[\s,;|"]+', text[max(at - 20, 0) : at + 20], flags=re.ASCII)
    return brief(next((word for word in words if not word.isascii()), ""))


def parse_json(text: str) -> Any:
    """JSON in which no object repeats a key and nesting is within the limit."""
    too_deep = InputError(f"the JSON is nested deeper than the limit of {DEEPEST_NESTING}")
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "the JSON ends too early; is the file truncated?" if cut else error.msg
        cause = re.sub(r"^Expecting", "invalid JSON, expecting", cause)
        raise InputError(f"line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise too_deep from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in the JSON has too many digits") from None
    level = [data]
    for _ in range(DEEPEST_NESTING + 1):
        groups = (x.values() if type(x) is dict else x for x in level if type(x) in (dict, list))
        level = [item for group in groups for item in group if type(item) in (dict, list)]
    if level:
        raise too_deep
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {brief(key)} appears twice in one object")
        found[key] = value
    return found
