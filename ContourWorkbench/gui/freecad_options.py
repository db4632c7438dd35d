"""FreeCAD's own options, where a panel has to suspend one."""

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD


@contextmanager
def switched_off(group_name: str, name: str) -> Iterator[None]:
    """Suspend one of FreeCAD's options that is on by default, and then leave it as it was."""
    group = FreeCAD.ParamGet(f"User parameter:BaseApp/Preferences/{group_name}")
    was_set = name in (group.GetBools() or [])
    before = group.GetBool(name)
    group.SetBool(name, False)
    try:
        yield
    finally:
        group.SetBool(name, before if was_set else True)  # in case its observers miss a removal
        if not was_set:
            group.RemBool(name)
