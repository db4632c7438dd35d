"""Describes the public API as plain data, and finds what an earlier description has lost."""

import inspect
import json

import ContourWorkbench as contour
from ContourWorkbench import geometry

from . import REPOSITORY

_PROTOCOLS = ("__len__", "__getitem__", "__iter__")
_POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def released():
    """The record of release 0.1.0. It is never edited: what it lists must keep working."""
    return json.loads((REPOSITORY / "tests" / "fixtures" / "api-0.1.0.json").read_text())


def public_names():
    """Each public function, class and member by its dotted name: its parameters, or None."""
    found = {}
    for package in (contour, geometry):
        for name in package.__all__:
            value = getattr(package, name)
            found[f"{package.__name__}.{name}"] = parameters(value)
            for member, inner in _members(value).items():
                found[f"{package.__name__}.{name}.{member}"] = parameters(inner)
    return found


def parameters(value):
    """Each as "name KIND required" or "name KIND optional"; None for what cannot be called."""
    if not (inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)):
        return None
    described = []
    for one in inspect.signature(value).parameters.values():
        optional = one.default is not one.empty or one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD)
        described.append(f"{one.name} {one.kind.name} {'optional' if optional else 'required'}")
    return described


def broken_calls(before, now):
    """Why calls that suited the parameters `before` may not suit those of `now`."""
    if before is None or now is None:
        return [] if before == now else ["changed between a function and an attribute"]
    old, new = (
        {name: (kind, need) for name, kind, need in map(str.split, one)} for one in (before, now)
    )
    faults = [f"lost {name}" for name in old if name not in new]
    for name, (kind, need) in new.items():
        old_kind, old_need = old.get(name, (kind, "optional"))
        if kind != old_kind:
            faults.append(f"{name} is now {kind}")
        if need == "required" and old_need == "optional":
            faults.append(f"{name} is now required")
    old_places, new_places = (
        [name for name, (kind, _) in one.items() if kind in _POSITIONAL] for one in (old, new)
    )
    if new_places[: len(old_places)] != old_places:
        faults.append("the positional parameters have moved")
    if [name for name in new if name in old] != [name for name in old if name in new]:
        faults.append("the order has changed")
    return faults


def _members(value):
    if inspect.ismodule(value):
        return {
            name: one
            for name, one in vars(value).items()
            if inspect.isfunction(one) and not name.startswith("_")
        }
    if not inspect.isclass(value):
        return {}
    ours = [base for base in value.__mro__ if base.__module__.startswith("ContourWorkbench")]
    names = {name for base in ours for name in vars(base)}
    names |= set(getattr(_example(value), "__dict__", ()))
    public = sorted(name for name in names if not name.startswith("_") or name in _PROTOCOLS)
    return {name: getattr(value, name, None) for name in public}


def _example(kind):
    """An instance, to show the attributes that the constructor sets."""
    outline = geometry.Outline([(0, 0), (1, 0)])
    examples = [outline, outline.spans, contour.ContourError("message")]
    return next((one for one in examples if type(one) is kind), None)
