"""Package attributes that are imported on first use."""

import importlib
import importlib.util
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

_LIBRARIES = ("numpy", "scipy")


def require_libraries() -> None:
    """Raise one `ImportError`, with the remedy, if numpy or scipy is missing."""
    missing = [name for name in _LIBRARIES if importlib.util.find_spec(name) is None]
    if missing:
        raise ImportError(
            f"Contour Workbench needs {' and '.join(missing)}. FreeCAD's official builds include "
            f"both numpy and scipy. On Debian or Ubuntu, run 'sudo apt install "
            f"{' '.join('python3-' + name for name in missing)}'; elsewhere, run 'python -m pip "
            f"install {' '.join(missing)}' with the Python that FreeCAD uses."
        )


def lazy_exports(
    package: str, names_by_module: Mapping[str, Sequence[str]]
) -> tuple[list[str], Callable[[str], Any], Callable[[], list[str]]]:
    """The `__all__`, `__getattr__` and `__dir__` of a package that exports these names."""
    homes = {name: module for module, names in names_by_module.items() for name in names}

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        require_libraries()
        value = getattr(importlib.import_module(f"{package}.{homes[name]}"), name)
        setattr(sys.modules[package], name, value)
        return value

    return sorted(homes), load, lambda: sorted(homes)
