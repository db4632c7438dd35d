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


def bare_operations(job: DocumentObject) -> list[DocumentObject]:
    """The operation within each active entry, without its dress-ups."""
    return [layers(entry)[-1] for entry in active_operations(job)]


def controller_of(entry: DocumentObject) -> DocumentObject | None:
    return getattr(layers(entry)[-1], "ToolController", None)


def class_name(obj: DocumentObject) -> str:
    """That of its proxy. CAM's classes keep their names from one release to the next."""
    return type(getattr(obj, "Proxy", None)).__name__


def is_idle(entry: DocumentObject) -> bool:
    """Whether it is a carving's end mill that has found no floor, and is worth no tool change."""
    if class_name(layers(entry)[-1]) != "CarvingFloor":
        return False
    return not any(command.Name in ("G1", "G2", "G3") for command in entry.Path.Commands)


def is_custom(entry: DocumentObject) -> bool:
    """Whether its commands are G-code that the user wrote."""
    return class_name(layers(entry)[-1]) == "ObjectCustom"
