"""Says where the machine's Z is to be set to zero for a Job."""

from PySide import QtGui

from ..._translation import translate
from ...cam.stock import thickness_is_known
from ...features.base.argument_types import DocumentObject
from ..fields import quantity_text, text_label

_SAME_HEIGHT = 0.001


class ZZeroRow:
    """A row that is only read."""

    def __init__(self, rows: QtGui.QFormLayout) -> None:
        self._label = text_label()
        self._label.setObjectName("z_zero")
        self._label.setToolTip(translate("Contour", "Where to set Z to zero on the machine"))
        rows.addRow(translate("Contour", "Z zero"), self._label)

    def display(self, job: DocumentObject | None) -> None:
        """Any place but the usual one is bold. Without a Job, as in a refusal, the text stays."""
        if job is None or job.Stock is None or job.Stock.Shape.isNull():
            return
        box = job.Stock.Shape.BoundBox
        is_on_top = abs(box.ZMax) < _SAME_HEIGHT
        if is_on_top:
            text = translate("Contour", "Top of the stock")
        elif abs(box.ZMin) < _SAME_HEIGHT and thickness_is_known(job):
            text = translate("Contour", "Underside of the stock")
        elif box.ZMax > 0:
            text = translate("Contour", "{} below the top of the stock")
        else:
            text = translate("Contour", "{} above the top of the stock")
        self._label.setText(text.format(quantity_text(abs(box.ZMax))))
        self._label.setStyleSheet("" if is_on_top else "font-weight: bold")
