"""The Pipe command."""

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...geometry.core.errors import format_place
from ...geometry.surfaces.sweeps.pipe_limits import UNLIMITED
from ...geometry.surfaces.sweeps.pipes import pipe_rail, radius_limit
from ...shapes.read.drawing import Drawing
from ...shapes.read.space_curves import read_rail
from ..calls import Call
from ..command import SURFACES
from ..feature_panel import FeaturePanel
from ..fields import in_words
from .sweep import RailCommand


class PipePanel(FeaturePanel):
    FIELDS = ("Radius", "Wall", "BendRadius", "Tolerance", "Deviation", "MaxRadius", "Limit")

    def refresh(self) -> None:
        super().refresh()
        limited = self.obj.Limit not in ("", UNLIMITED)
        self.show_field("MaxRadius", limited)
        if limited:
            text = translate("Contour", "{limit}, at {place}")
            place = format_place(self.obj.LimitPoint)
            self.fields["Limit"].show(text.format(limit=in_words(self.obj.Limit), place=place))


class Pipe(RailCommand):
    NAME = "Contour_Pipe"
    TOOLBAR, ORDER = SURFACES, 2
    TITLE = QT_TRANSLATE_NOOP("Contour_Pipe", "Pipe")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Pipe",
        "Makes a round bar or a tube, and shows the largest radius that fits.\n"
        "Select the rail: a curve, or some of its edges. Corners are mitred or bent.",
    )
    PANEL = PipePanel

    def call(self, selection: Links) -> Call:
        """Starts with a round number for the radius that fits and is easy to see."""
        links = self.curves(selection)
        rail = read_rail(Drawing(read_sources(links)))
        radius = min(
            radius_limit(pipe_rail(rail, 0).curve).radius / 2 or rail.length, rail.length / 30
        )
        return Call("make_pipe", links, float(f"{radius:.1g}"))
