"""What the tests and benchmarks share: inputs, and measurement independent of the workbench."""

from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]


def sample(name):
    """The path of a drawing in ../shared/samples. The test is skipped where that is absent."""
    import pytest

    path = REPOSITORY.parent / "shared" / "samples" / name
    if not path.exists():
        pytest.skip(f"../shared/samples/{name} is not here")
    return path
