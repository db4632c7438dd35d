"""The row of a `Form` that says in which Job a new operation goes."""

from collections.abc import Sequence

import FreeCAD
from PySide import QtGui

from ..._translation import translate
from ...cam.beam import BeamCut
from ...cam.entries import layers
from ...cam.releases import is_job, job_of
from ...features.base.argument_types import DocumentObject
from .form import Form


def jobs_of(document: FreeCAD.Document) -> list[DocumentObject]:
    """Those that this FreeCAD can add to."""
    return [obj for obj in document.Objects if is_job(obj) and obj.Model and obj.Tools]


def likely_job(
    jobs: Sequence[DocumentObject], selected: Sequence[DocumentObject], *, for_beam: bool = False
) -> DocumentObject | None:
    """A Job that is selected, or one of whose operations or models is; or else the newest.

    A mill and a beam are two machines, so the other's Jobs are passed over.
    """
    jobs = [job for job in jobs if _has_beam(job) == for_beam]
    meant = [job_of(obj) for obj in selected if obj.isDerivedFrom("Path::Feature")]
    meant += [job for job in jobs if {*job.Model.Group} & {*selected}]
    return next((job for job in (*meant, *reversed(jobs)) if job in jobs), None)


def add_job_row(form: Form, jobs: Sequence[DocumentObject], first: DocumentObject | None) -> None:
    """It is hidden while the document has no Job."""
    choices = [None, *jobs]
    combo = QtGui.QComboBox()
    combo.addItems([translate("Contour", "New Job"), *(job.Label for job in jobs)])
    combo.currentIndexChanged.connect(lambda index: form.edit("job", choices[index]))

    def show(job: DocumentObject | None) -> None:
        combo.setCurrentIndex(choices.index(job))

    tip = translate("Contour", "The operation is added after the others of this Job")
    form.add("job", first, tip, combo, show, when=lambda: bool(jobs), remembered=False)


def _has_beam(job: DocumentObject) -> bool:
    operations = (layers(entry)[-1] for entry in job.Operations.Group)
    return any(isinstance(getattr(one, "Proxy", None), BeamCut) for one in operations)
