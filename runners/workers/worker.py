"""The inside of a worker process: jobs come in on one pipe, and outcomes leave on another."""

import logging
import os
import pickle
import sys
import threading
from queue import SimpleQueue
from typing import Any, BinaryIO


def serve() -> None:
    """Answer jobs until the pipe closes, which it also does when the parent is killed."""
    requests, replies = os.fdopen(os.dup(0), "rb"), _Replies(os.fdopen(os.dup(1), "wb"))
    logging.getLogger("flp").addHandler(replies)
    logging.getLogger("flp").propagate = False
    # A user's own print or input must not touch the pipes.
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()

    # Imported late, so that a parent's death is noticed during these slow imports too.
    from runners.workers.blas import load_blas_in_time
    from runners.workers.compilation import taking_turns
    from runners.workers.jobs import Job, failure, perform

    load_blas_in_time()
    problems: dict[str, Any] = {}
    while True:
        job, key, packed_problem, packed_algorithm = inbox.get()
        try:
            if packed_problem:
                problems[key] = pickle.loads(packed_problem)
            # Unpacked for each run, so that none sees the state that another left in an operator.
            algorithm, parameters = pickle.loads(packed_algorithm)
            with taking_turns(problems[key].model):
                outcome = perform(Job(*job), problems[key], algorithm, parameters)
        except Exception as error:
            outcome = failure(error)
        sys.stdout.flush()
        replies.send(tuple(outcome))


class _Replies(logging.Handler):
    """Sends outcomes, and the library's notices as text, which the command says once for all."""

    def __init__(self, pipe: BinaryIO) -> None:
        super().__init__()
        self._pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self.send(record.getMessage())

    def send(self, reply: object) -> None:
        try:
            self._pipe.write(pickle.dumps(reply))
            self._pipe.flush()
        except OSError:
            os._exit(0)


def _listen(requests: BinaryIO, inbox: SimpleQueue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(0)
