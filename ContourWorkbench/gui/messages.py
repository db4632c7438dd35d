"""Turns the console's messages, with their millimetres and keywords, into a panel's terms.

It works on the text, so that it also serves the warnings that a document has saved.
"""

import math
import re
from collections.abc import Iterable, Mapping

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from .units import INCH, decimal_text, is_imperial

_NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_LENGTHS = re.compile(
    rf"(?<![\w.])(?P<numbers>{_NUMBER}(?:(?: to | by | x | \N{{MULTIPLICATION SIGN}} ){_NUMBER})*)"
    r" mm(?P<rate>/min)?(?![\w/])"
)
_PLACE = re.compile(rf"(?<!such as )(?<![\w=])\({_NUMBER}(?:, {_NUMBER}){{1,2}}\)")
_UPPER_LIMIT = re.compile(r"(?:largest|most|widest|deepest|longest|less than)[^.;:\d]*$")
_LOWER_LIMIT = re.compile(r"(?:smallest|least|narrowest|shortest|more than)[^.;:\d]*$")
_QUOTED = r"""(?<!\w)'[^']*'(?!\w)|"[^"]*\""""
_INCH_DECIMALS = 4
_CAPTIONS = (QtGui.QLabel, QtGui.QAbstractButton)


def in_user_terms(text: str, labels: Mapping[str, str], names: Iterable[str] = ()) -> str:
    """The text in the user's units, with keywords replaced by their `labels`.

    What is quoted stays as it is, and so do `names` with a size in them, like "End mill 3 mm".
    """
    kept = [re.escape(name) for name in names if re.search(r"[^\W\d].*\d mm", name)]
    pieces = re.split(f"({'|'.join([_QUOTED, *sorted(kept, key=len, reverse=True)])})", text)
    for index in range(0, len(pieces), 2):
        piece = _with_labels(pieces[index], labels)
        pieces[index] = _in_inches(piece) if is_imperial() else piece
    return "".join(pieces)


def labels_of(form: QtGui.QWidget) -> dict[str, str]:
    """The labels of a form's rows, by the object names of their fields."""
    labels = {}
    for widget in form.findChildren(QtGui.QWidget):
        name = widget.objectName()
        label = label_of(widget, form) if name and not name.startswith("qt_") else None
        if label is not None and isinstance(label, _CAPTIONS):
            labels[name] = label.text()
    return labels


def label_of(field: QtGui.QWidget, form: QtGui.QWidget) -> QtGui.QWidget | None:
    """The widget to the left of a field, in whichever of the form's layouts that is."""
    labels = (rows.labelForField(field) for rows in form.findChildren(QtGui.QFormLayout))
    return next((label for label in labels if label is not None), None)


def _with_labels(text: str, labels: Mapping[str, str]) -> str:
    by_letters = {_letters(name): label for name, label in labels.items()}
    # A keyword of one word is also plain English, so it counts only where it is plainly a name.
    keyword = r"`\w+`|\b[a-z]+(?:_[a-z]+)+\b|\b(?:[A-Z][a-z]+){2,}\b|^\w+(?= must | cannot be )"
    return re.sub(keyword, lambda found: by_letters.get(_letters(found[0]), found[0]), text)


def _letters(name: str) -> str:
    """The same for "step_down" and "StepDown"."""
    return re.sub(r"[_`]", "", name).lower()


def _in_inches(text: str) -> str:
    def lengths(found: re.Match[str]) -> str:
        before = text[: found.start()]
        side = -1 if _UPPER_LIMIT.search(before) else 1 if _LOWER_LIMIT.search(before) else 0
        return f"{_converted(found['numbers'], side)} in{found['rate'] or ''}"

    return _PLACE.sub(lambda found: f"{_converted(found[0])} in", _LENGTHS.sub(lengths, text))


def _converted(numbers: str, side: int = 0) -> str:
    """A limit is rounded to the `side`, -1 or 1, on which it still holds when it is typed in."""

    def converted(found: re.Match[str]) -> str:
        inches = float(found[0]) / INCH
        if side and 0 < inches < math.inf:
            step = 10.0 ** min(-_INCH_DECIMALS, math.floor(math.log10(inches)) - 1)
            inches = side * math.ceil(side * inches / step - 1e-9) * step
        return decimal_text(inches, _INCH_DECIMALS, digits=2)

    return re.sub(_NUMBER, converted, numbers)


def show_error(title: str, message: str) -> None:
    """Tell the user why nothing happened. The box does not block a script that runs the command."""
    FreeCAD.Console.PrintLog(f"{title}: {message}\n")
    box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
    box.setIcon(QtGui.QMessageBox.Warning)
    box.setWindowTitle(title)
    box.setTextFormat(QtCore.Qt.PlainText)
    message = in_user_terms(message, {})
    box.setText(message[:1].upper() + message[1:])
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
