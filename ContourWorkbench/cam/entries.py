"""The entries of a Job, and the operations within their dress-ups."""

from ..features.base.argument_types import DocumentObject


def layers(entry: DocumentObject) -> list[DocumentObject]:
    """An entry of a Job, and if it is a dress-up, all that it dresses, down to the operation."""
    base = getattr(entry, "Base", None)
    dresses = hasattr(base, "isDerivedFrom") and entry.Base.isDerivedFrom("Path::Feature")
    return [entry, *layers(entry.Base)] if dresses else [entry]


def active_operations(job: DocumentObject) -> list[DocumentObject]:
    return [
        entry
        for entry in job.Operations.Group
        if all(getattr(layer, "Active", True) for layer in layers(entry))
    ]


def controller_of(entry: DocumentObject) -> DocumentObject | None:
    return getattr(layers(entry)[-1], "ToolController", None)


def class_name(obj: DocumentObject) -> str:
    """That of its proxy. CAM's classes keep their names from one release to the next."""
    return type(getattr(obj, "Proxy", None)).__name__


def is_custom(entry: DocumentObject) -> bool:
    """Whether its commands are G-code that the user wrote."""
    return class_name(layers(entry)[-1]) == "ObjectCustom"
