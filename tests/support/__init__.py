"""What the tests and benchmarks share: inputs, and measurement independent of the workbench."""

import os
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
THOROUGH = os.environ.get("CONTOUR_THOROUGH") == "1"
"""Whether the seeded tests run their full counts."""


def sample(name):
    """The path of a drawing in ../shared/samples. The test is skipped where that is absent."""
    import pytest

    path = REPOSITORY.parent / "shared" / "samples" / name
    if not path.exists():
        pytest.skip(f"../shared/samples/{name} is not here")
    return path
