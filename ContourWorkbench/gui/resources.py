"""Where the icons and translations are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries the icons inside the package; the repository has them beside it.
ICONS = next(path for path in (_PACKAGE / "icons", _PACKAGE.parent / "icons") if path.is_dir())
TRANSLATIONS = _PACKAGE / "gui" / "translations"


def icon(name: str) -> str:
    return str(ICONS / f"{name}.svg")
