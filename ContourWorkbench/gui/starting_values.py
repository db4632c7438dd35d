"""The values that a new feature's panel opens with: the last ones, or else round ones."""

from collections.abc import Iterable
from typing import Any

from ..features.base.argument_types import DocumentObject
from ..features.base.properties import Property
from . import preferences
from .units import round_length

_LENGTHS = ("Length", "Distance")
_REMEMBERED = (*_LENGTHS, "Angle", "Bool", "Enumeration", "Float", "Integer", "String")


def starting_values(obj: DocumentObject, names: Iterable[str]) -> dict[str, Any]:
    """New values for those of the named properties that are to differ from the present ones."""
    values = {}
    for declared in _inputs(obj, names):
        present = declared.read(obj)
        default = round_length(present) if declared.kind in _LENGTHS else present
        value = preferences.remembered(_key(obj, declared), default)
        if value != present and (not declared.choices or value in declared.choices):
            values[declared.name] = value
    return values


def remember_values(obj: DocumentObject, names: Iterable[str]) -> None:
    for declared in _inputs(obj, names):
        preferences.remember(_key(obj, declared), declared.read(obj))


def _inputs(obj: DocumentObject, names: Iterable[str]) -> list[Property]:
    declared = obj.Proxy.properties()
    named = (declared[name] for name in names if name in declared)
    return [one for one in named if one.kind in _REMEMBERED and not one.result]


def _key(obj: DocumentObject, declared: Property) -> str:
    return f"{obj.Proxy.NAME}/{declared.name}"
