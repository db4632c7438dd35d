"""A Job and its models, set up so that a flat drawing or a solid can be cut."""

from collections.abc import Iterator
from itertools import chain

from FreeCAD import Document

from .. import _hooks
from ..features.base.argument_types import DocumentObject, LengthLike
from ..features.base.sources import Links
from ..geometry.core.errors import ContourError
from .model import JobOutline
from .releases import cam_module, is_job, job_post, not_missing_a_machine
from .solids import JobSolid, SolidPicks, model_of, whole_of
from .stock import is_ours, place_stock


def new_job(outline: DocumentObject) -> DocumentObject:
    # CAM's own commands are enabled only while the name of some object starts with "Job".
    job = cam_module("Main.Job").Create("Job", [outline])
    post = job_post(job, "linuxcnc")
    if post is not None:
        with not_missing_a_machine(job):
            job.PostProcessor = post
        job.PostProcessorArgs = ""
    _hooks.attach_cam_view(job)
    return job


def require_job_in(document: Document, job: DocumentObject | None) -> None:
    """Refuse a `job` argument that a new operation cannot join. None asks for a new Job."""
    if job is not None and not (is_job(job) and job.Document is document):
        raise ContourError("job must be a CAM Job in the drawing's document")


def job_with(
    job: DocumentObject | None, follower: DocumentObject
) -> tuple[DocumentObject, DocumentObject]:
    """The Job, or else a new one, and its new model of a `JobOutline` or a `JobSolid`."""
    if job is not None:
        return job, add_model(job, follower)
    job = new_job(follower)
    return job, job.Model.Group[0]


def job_with_picks(
    job: DocumentObject | None, links: Links, tolerance: LengthLike
) -> tuple[DocumentObject, DocumentObject]:
    """As `job_with`, for what was picked on solids. Those that the Job lacks are added first."""
    models = []
    for solid in dict.fromkeys(whole_of(obj) for obj, _ in links):
        job, model = job_with_solid(job, solid)
        models.append(model)
    return job_with(job, SolidPicks.of(links, models, tolerance))


def job_with_solid(
    job: DocumentObject | None, solid: DocumentObject
) -> tuple[DocumentObject, DocumentObject]:
    """As `job_with`, but a Job that has a model of this solid keeps that one."""
    model = None if job is None else model_of(solid, job.Model.Group)
    return job_with(job, JobSolid.of(solid)) if job is None or model is None else (job, model)


def add_model(job: DocumentObject, outline: DocumentObject) -> DocumentObject:
    """A new model of the outline, which lies on the Job's part as the drawing does on the original.

    Users move a part within its Job to set the work zero, and the outline must go with it.
    """
    models, anchor = job.Model.Group, _anchor(job, outline)
    model = cam_module("Main.Job").createModelResourceClone(job, outline)
    if set(models) & set(outline.OutListRecursive):
        # It follows that model already, and Set Origin would move it a second time.
        model.setExpression("Placement", "create(<<placement>>)")
    elif anchor is not None:
        original = job.Proxy.baseObject(job, anchor)
        if _is_follower(original):
            model.Placement = anchor.Placement
        else:
            undone = (f"minvert({one.Name}.Placement)" for one in _with_containers(original, job))
            model.setExpression("Placement", " * ".join([f"{anchor.Name}.Placement", *undone]))
    job.Model.addObject(model)
    return model


def _anchor(job: DocumentObject, outline: DocumentObject) -> DocumentObject | None:
    """The model that the drawing belongs to, or else the first."""
    models, involved = job.Model.Group, set(outline.OutListRecursive)
    involved |= {one.getParentGeoFeatureGroup() for one in involved}
    related = (
        model
        for model in models
        for original in [job.Proxy.baseObject(job, model)]
        if not _is_follower(original) and involved & {original, *original.OutListRecursive}
    )
    return next(chain(related, models), None)


def _with_containers(obj: DocumentObject, job: DocumentObject) -> Iterator[DocumentObject]:
    """From the object outwards. One that holds the Job too moves both alike."""
    while obj is not None and obj not in job.InListRecursive:
        yield obj
        obj = obj.getParentGeoFeatureGroup()


def _is_follower(obj: DocumentObject) -> bool:
    return isinstance(getattr(obj, "Proxy", None), JobOutline | JobSolid | SolidPicks)


def release_model(job: DocumentObject, operation: DocumentObject) -> None:
    """Remove the model of an operation that is being deleted, unless the Job still needs it.

    Left in the Job, it would fail when its drawing is deleted, and the other operations with it.
    """
    model = operation.Outline
    if model is None or len(job.Model.Group) < 2:
        return
    outline = job.Proxy.baseObject(job, model)
    if set(model.InList) - {operation, job.Model, job.Stock} or not _is_follower(outline):
        return
    job.Model.removeObject(model)
    if is_ours(job.Stock):
        place_stock(job)
    job.Document.removeObject(model.Name)
    if not outline.InList:
        job.Document.removeObject(outline.Name)
