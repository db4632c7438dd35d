"""Writing a file whole or not at all."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from ..core.errors import ContourError


def save_whole(path: Path, contents: bytes) -> None:
    """A file that is there already is replaced only once the new one is complete."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".contour-{os.getpid()}.part")
    try:
        draft.write_bytes(contents)
        if target.is_file():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise ContourError(
            f"the file cannot be written: {error.strerror}; choose another folder or name",
            name=str(path),
        ) from error
