"""Calls of the console API, run so that they show in the Python console and in macros."""

from __future__ import annotations

import inspect
import os
from collections.abc import Mapping
from typing import Any

import FreeCAD
import FreeCADGui

import ContourWorkbench as contour

from ..features.base.argument_types import DocumentObject


class Call:
    """A function of the console API, by name, with its arguments."""

    def __init__(self, function: str, *arguments: Any, **keywords: Any) -> None:
        self.function = function
        self._signature = inspect.signature(getattr(contour, function))
        self.arguments = dict(self._signature.bind(*arguments, **keywords).arguments)

    def updated(self, arguments: Mapping[str, Any]) -> Call:
        """The call with those of the arguments replaced that its function takes."""
        taken = {name: arguments[name] for name in self._signature.parameters if name in arguments}
        return Call(self.function, **(self.arguments | taken))

    def run(self) -> Any:
        """Make the call unrecorded."""
        return getattr(contour, self.function)(**self.arguments)

    def record(self, variable: str = "obj") -> Any:
        """Make the call as a line in the console, which keeps the result in `variable`."""
        FreeCADGui.doCommand("import ContourWorkbench as contour")
        FreeCADGui.doCommand(f"{variable} = {self}")
        return vars(__import__("__main__"))[variable]

    def __str__(self) -> str:
        texts = []
        for name, parameter in self._signature.parameters.items():
            text = literal(self.arguments.get(name, parameter.default))
            if parameter.default is parameter.empty:
                texts.append(f"{name}={text}" if parameter.kind is parameter.KEYWORD_ONLY else text)
            elif text != literal(parameter.default):
                texts.append(f"{name}={text}")
        return f"contour.{self.function}({', '.join(texts)})"


def record_assignment(obj: DocumentObject, name: str, value: Any) -> None:
    FreeCADGui.doCommand(f"{literal(obj)}.{name} = {literal(value)}")


def literal(value: Any) -> str:
    """Python source for a value. Text from users is always quoted, so it stays text."""
    if isinstance(value, FreeCAD.DocumentObject):
        return f"App.getDocument({value.Document.Name!a}).getObject({value.Name!a})"
    if isinstance(value, FreeCAD.Vector):
        return f"App.Vector{literal(tuple(value))}"
    if isinstance(value, FreeCAD.Placement):
        return f"App.Placement({literal(value.Base)}, App.Rotation{literal(value.Rotation.Q)})"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, tuple):
        if value[1:] == (("",),):  # a link to a whole object
            return literal(value[0])
        return f"({', '.join(map(literal, value))}{',' * (len(value) == 1)})"
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    if hasattr(value, "tolist"):
        return literal(value.tolist())
    return ascii(os.fspath(value) if isinstance(value, os.PathLike) else value)
