"""The Sweep command."""

from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...geometry.core.errors import ContourError
from ...geometry.curves.moving_frame import FIXED_UP
from ...shapes.read.drawing import WIDEST_GAP, Drawing
from ..calls import Call
from ..command import SURFACES, FeatureCommand
from ..feature_panel import FeaturePanel

_FOR_ONE_RAIL = {"Scale": 1, "Twist": 0, "Turns": 0, "Alignment": "auto"}


class SweepPanel(FeaturePanel):
    """Any of the curves that were selected after the rail can be made the second rail."""

    def build(self) -> None:
        self._curves = [*self.obj.SecondRail, *self.obj.Profiles]
        self._second = QtGui.QComboBox()
        self._second.setObjectName("SecondRail")
        self._second.addItem(translate("Contour", "None"))
        if len(self._curves) > 1 and len(self.obj.SecondRail) <= 1:
            self._second.addItems([source.Label for source, _ in self._curves])
            self._second.setCurrentIndex(len(self.obj.SecondRail))
            self._second.currentIndexChanged.connect(self._choose_second_rail)
            self.rows.addRow(translate("Contour", "Second rail"), self._second)
        super().build()

    def refresh(self) -> None:
        super().refresh()
        two_rails = bool(self.obj.SecondRail)
        self.show_field("Up", self.obj.Frame == FIXED_UP)
        for name, default in _FOR_ONE_RAIL.items():  # one that is set must be there to be reset
            self.show_field(name, not two_rails or getattr(self.obj, name) != default)
        for name in ("Stretch", "Pairing"):
            self.show_field(name, two_rails)

    def _choose_second_rail(self, row: int) -> None:
        rows = list(enumerate(self._curves, 1))
        self.change("SecondRail", [link for number, link in rows if number == row])
        self.change("Profiles", [link for number, link in rows if number != row])


class RailCommand(FeatureCommand):
    def curves(self, selection: Links) -> Links:
        """As `drawings`, but one edge of a body stays that edge, since it may well be a rail."""
        pairs = zip(selection, self.drawings(selection), read_sources(selection), strict=True)
        return [picked if source.shape.Faces else whole for picked, whole, source in pairs]


class Sweep(RailCommand):
    NAME = "Contour_Sweep"
    TOOLBAR, ORDER = SURFACES, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_Sweep", "Sweep")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Sweep",
        "Sweeps a profile along one rail or between two, without twisting it.\n"
        "Select the rail, then a second rail if there is one, then the profile or the sections.",
    )
    PANEL = SweepPanel

    def call(self, selection: Links) -> Call:
        rail, *others = self.curves(selection)
        if not others:
            raise ContourError(translate(self.NAME, self.TOOLTIP))
        second_rail = [others.pop(0)] if _starts_with_rail(others) else None
        closed = all(chain.closed for chain in Drawing(read_sources(others)).chains)
        return Call("make_sweep", [rail], others, second_rail=second_rail, solid=closed)


def _starts_with_rail(curves: Links) -> bool:
    """Sections keep apart, so a curve that all the later ones touch is a rail."""
    if len(curves) < 2 or len(Drawing(read_sources(curves[:1])).chains) > 1:
        return False
    first, *rest = (source.parts()[0] for source in read_sources(curves))
    return all(first.distToShape(shape)[0] < WIDEST_GAP for shape in rest)
