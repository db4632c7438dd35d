"""The hidden objects between a drawing and its operation, as the tree shows them."""

from ..._translation import translate
from ...cam.model import JobOutline
from ...cam.solids import JobSolid, SolidPicks
from ...features.base.argument_types import DocumentObject


def helpers_of(operation: DocumentObject) -> list[DocumentObject]:
    """The objects of ours of which the operation's models are the Job's copies."""
    return [
        original
        for model in _models_of(operation)
        for original in getattr(model, "Objects", [])
        if isinstance(getattr(original, "Proxy", None), JobOutline | JobSolid | SolidPicks)
    ]


def label_helpers(operation: DocumentObject, drawing: str) -> None:
    """Name those of a new operation after its drawing. Each preview has raised their numbers."""
    for helper in helpers_of(operation):
        if not helper.Label.startswith(helper.Proxy.NAME):
            continue  # a solid that an earlier operation has named
        is_solid = isinstance(helper.Proxy, JobSolid)
        text = translate("Contour", "{} solid") if is_solid else translate("Contour", "{} outline")
        helper.Label = text.format(drawing)
        for model in _models_of(operation):
            if helper in getattr(model, "Objects", []):
                model.Label = f"Model-{helper.Label}"


def _models_of(operation: DocumentObject) -> list[DocumentObject]:
    models = (getattr(operation, name, None) for name in ("Outline", "Solid"))
    return [model for model in models if model is not None]
