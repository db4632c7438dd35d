"""The Curvature command."""

from ..._translation import QT_TRANSLATE_NOOP, translate
from ...features.base.sources import Links, read_sources
from ...geometry.curves.curvature_profile import Joint, worst_jump
from ..calls import Call
from ..command import INSPECT, FeatureCommand
from ..curvature.plot import CurvaturePlot
from ..curvature.view import CurvatureView
from ..feature_panel import FeaturePanel
from ..fields import quantity_text, text_label


class CurvaturePanel(FeaturePanel):
    def build(self) -> None:
        super().build()
        for name in ("Density", "Scale"):
            spin = self.fields[name].widget
            spin.setDecimals(0)
            spin.setSingleStep(10)
            spin.setSuffix(" %")
        self.summary, self.plot = text_label(), CurvaturePlot()
        self.rows.addRow(self.summary)
        self.rows.addRow(self.plot)

    def refresh(self) -> None:
        super().refresh()
        display, profiles = self.obj.Display, self.obj.Proxy.figures(self.obj).profiles
        self.show_field("Scale", display not in ("inflections", "reflections"))
        self.show_field("Inflections", display == "comb")
        for name in ("Stripes", "UprightStripes"):
            self.show_field(name, display == "reflections")
        self.plot.plot(profiles, max(self.obj.Scale, 1) / 100)
        for widget in (self.summary, self.plot):
            widget.setVisible(bool(profiles))
        if profiles:
            joints = translate("Contour_Curvature", "Joints: {} G0, {} G1, {} G2")
            lines = [joints.format(*self.obj.Joints), _describe(worst_jump(profiles))]
            self.summary.setText("\n".join(lines))


class Curvature(FeatureCommand):
    NAME = "Contour_Curvature"
    TOOLBAR, ORDER = INSPECT, 1
    TITLE = QT_TRANSLATE_NOOP("Contour_Curvature", "Curvature")
    TOOLTIP = QT_TRANSLATE_NOOP(
        "Contour_Curvature",
        "Shows a curvature comb on edges, or a colour map or reflection lines on faces.\n"
        "Select an object, or some of its edges or faces.",
    )
    PANEL = CurvaturePanel
    VIEW_PROVIDER = CurvatureView

    def call(self, selection: Links) -> Call:
        """One edge stands for its whole wire, but on a surface or a solid just for itself."""
        is_on_faces = any(source.shape.Faces for source in read_sources(selection))
        return Call("make_curvature", selection if is_on_faces else self.drawings(selection))


def _describe(worst: Joint | None) -> str:
    if worst is None:
        return translate("Contour_Curvature", "Curvature has no jumps")
    if worst.continuity == "G1":
        text = translate("Contour_Curvature", "Worst jump: {:.3g} / mm in curvature, {} along")
        return text.format(worst.curvature_jump, quantity_text(worst.length))
    text = translate("Contour_Curvature", "Worst jump: {:.3g} / mm² in its slope, {} along")
    return text.format(worst.slope_jump, quantity_text(worst.length))
