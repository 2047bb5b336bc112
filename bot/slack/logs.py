"""Logs that cannot hold typed text or secrets.

Our own messages never include either. Other libraries' messages and any exception's message might, so of those only
the place that they came from is written.
"""

import logging
import traceback
from contextvars import ContextVar
from pathlib import Path

reference: ContextVar[str] = ContextVar("reference", default="-")


class Discreet(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        ours = record.name.startswith("bot.")
        message = record.getMessage() if ours else f"message withheld, from {record.filename}:{record.lineno}"
        line = f"{self.formatTime(record)} {record.levelname} {record.name} ref={reference.get()} {message}"
        if record.exc_info and (error := record.exc_info[1]):
            frames = traceback.extract_tb(error.__traceback__)
            line += f" error={type(error).__name__} at=" + ",".join(
                f"{Path(f.filename).name}:{f.lineno}" for f in frames
            )
        return line


def configure_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Discreet())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("bot").setLevel(logging.INFO)
    logging.captureWarnings(True)
