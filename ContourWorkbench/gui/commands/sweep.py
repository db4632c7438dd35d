"""The Sweep command."""

from contextlib import suppress

from PySide import QtGui

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...features.sweep import tip_of
from ...geometry.core.errors import ContourError
from ...geometry.curves.moving_frame import FIXED_UP
from ...geometry.surfaces.sweeps.roles import likeliest_rail
from ...shapes.read.drawing import WIDEST_GAP, Drawing
from ...shapes.read.space_curves import read_chain
from ..calls import Call
from ..command import SURFACES, FeatureCommand
from ..feature_panel import FeaturePanel

_FOR_ONE_RAIL = {"Scale": 1, "Twist": 0, "Turns": 0, "Alignment": "auto"}


class SweepPanel(FeaturePanel):
    """Any of the curves that were selected after the rail can be made the second rail."""

    def build(self) -> None:
        self._swap = QtGui.QPushButton(translate("Contour", "Swap rail and profile"))
        self._swap.setObjectName("Swap")
        self._swap.clicked.connect(self._swap_rail)
        self.rows.addRow(self._swap)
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
        self._swap.setEnabled(len(self.obj.Base) == 1 and len(self.obj.Profiles) > 0)
        self.show_field("Between", len(self.obj.Profiles) > 1)
        self.show_field("Up", self.obj.Frame == FIXED_UP)
        for name, default in _FOR_ONE_RAIL.items():  # one that is set must be there to be reset
            self.show_field(name, not two_rails or getattr(self.obj, name) != default)
        for name in ("Stretch", "Pairing"):
            self.show_field(name, two_rails)

    def _swap_rail(self) -> None:
        """The first section becomes the rail, and the rail the last, so each gets its turn."""
        rail, (first, *others) = self.obj.Base[0], self.obj.Profiles
        self.change("Base", [first])
        self.change("Profiles", [*others, rail])
        with suppress(ContourError):  # the preview says what is wrong
            self.change("Solid", _all_closed([*others, rail]))
        row = self._curves.index(first)
        self._curves[row] = rail
        self._second.setItemText(row + 1, rail[0].Label)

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
        "Select the rail, a second rail if there is one, and the profile or the sections.",
    )
    PANEL = SweepPanel

    def call(self, selection: Links) -> Call:
        if len(selection) < 2:
            raise ContourError(translate(self.NAME, self.TOOLTIP))
        tips = [tip_of(source) is not None for source in read_sources(selection)]
        links = [
            link if is_tip else self.curves([link])[0]
            for link, is_tip in zip(selection, tips, strict=True)
        ]
        curves = [link for link, is_tip in zip(links, tips, strict=True) if not is_tip]
        if not curves:
            raise ContourError(translate(self.NAME, self.TOOLTIP))
        drawings = [Drawing([source]) for source in read_sources(curves)]
        first = likeliest_rail([[read_chain(chain) for chain in each.chains] for each in drawings])
        rail = curves[first]
        others = [link for link in links if link is not rail]
        second_rail = None
        # A second rail was selected right after the first, or else is the first of the others.
        rivals = sorted(others, key=lambda link: link not in curves[first + 1 : first + 2])
        if not any(tips) and _starts_with_rail(rivals):
            second_rail, others = rivals[:1], rivals[1:]
        return Call(
            "make_sweep", [rail], others, second_rail=second_rail, solid=_all_closed(others)
        )


def _all_closed(sections: Links) -> bool:
    curves = [source for source in read_sources(sections) if tip_of(source) is None]
    return bool(curves) and all(chain.closed for chain in Drawing(curves).chains)


def _starts_with_rail(curves: Links) -> bool:
    """Sections keep apart, so a curve that all the later ones touch is a rail."""
    if len(curves) < 2 or len(Drawing(read_sources(curves[:1])).chains) > 1:
        return False
    first, *rest = (source.parts()[0] for source in read_sources(curves))
    return all(first.distToShape(shape)[0] < WIDEST_GAP for shape in rest)
