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
