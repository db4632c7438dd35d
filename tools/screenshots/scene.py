"""What the screenshot scripts share. Importing it makes the tests' `support` package importable."""

import sys
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(REPOSITORY / "tests"))

from support import window  # noqa: E402

BRACKET = [(0, 0), (90, 0), (90, 22), (58, 22), (44, 40), (58, 62), (20, 70), (0, 48)]


def save(name: str) -> None:
    """Photograph the window as docs/images/NAME.png."""
    window.screenshot(REPOSITORY / "docs" / "images" / f"{name}.png")
