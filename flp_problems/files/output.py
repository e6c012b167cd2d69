"""Writing files so that a reader sees the old content or the new, never a part."""

import json
import os
import uuid
from pathlib import Path
from typing import Any

from flp_problems.core.errors import InputError


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step, making its folder if need be. Text is written as UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A pipe or device must not be replaced by a file.
            return
        target = Path(path).resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_for_excel(path: str | Path, text: str) -> None:
    """Excel takes a CSV file for UTF-8 only if it has a byte-order mark."""
    write_atomically(path, text.encode("ascii" if text.isascii() else "utf-8-sig", "replace"))


def require_writable(path: str | Path) -> None:
    """Refuse an output path before a long run, not after it."""
    target = Path(path).absolute()
    if target.is_dir():
        raise InputError(f"{path}: cannot be written: it is a folder")
    if target.exists() and not target.is_file():
        return
    folder = next(parent for parent in target.parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise InputError(f"{path}: cannot be written: {folder} is not a writable folder")


def json_text(data: Any, indent: str = "") -> str:
    """JSON with a line for each matrix row or record, which suits both people and diffs."""
    is_map = isinstance(data, dict)
    items = data.values() if is_map else data if isinstance(data, list | tuple) else ()
    if not any(isinstance(item, dict | list | tuple) for item in items):
        return json.dumps(data, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    keys = [f"{json_text(str(key))}: " for key in data] if is_map else [""] * len(data)
    lines = ",\n".join(inner + k + json_text(v, inner) for k, v in zip(keys, items, strict=True))
    return f"{{\n{lines}\n{indent}}}" if is_map else f"[\n{lines}\n{indent}]"
