"""Open files, missing files and misplaced arguments."""

import errno
import tempfile

import numpy as np
import pytest

import mincycle
from mincycle import _core


@pytest.mark.parametrize("mode", ["w+", "w+b"])
def test_a_temporary_file_is_read_from_its_start_or_its_end(mode, square):
    with tempfile.NamedTemporaryFile(mode) as file:
        np.savetxt(file, square)
        assert mincycle.rips(file).optimize()[0].cost == 4
        file.seek(0)
        assert mincycle.rips(file).optimize()[0].cost == 4


def test_a_missing_file_has_its_errno_and_name(square):
    for call in [
        mincycle.rips,
        mincycle.cubical,
        mincycle.load,
        mincycle.rips(square).save,
    ]:
        with pytest.raises(FileNotFoundError) as caught:
            call("absent/x")
        assert (caught.value.errno, caught.value.filename) == (errno.ENOENT, "absent/x")


def test_a_matrix_is_no_weight(square):
    with pytest.raises(TypeError, match="one value for 'weight', and was given 10000$"):
        mincycle.rips(square).optimize(weight=np.ones((100, 100)))


@pytest.mark.parametrize(
    "value", [np.full((100, 100), -0.5), "x" * 100_000], ids=["matrix", "text"]
)
def test_no_message_holds_a_whole_argument(value, square):
    calls = {
        "rips": lambda **given: mincycle.rips(square, **given),
        "alpha": lambda **given: mincycle.alpha(square, **given),
        "cubical": lambda **given: mincycle.cubical(square, **given),
        "emit": mincycle.rips(square).programs,
    }
    for job, call in calls.items():
        for name, annotation, _ in _core.keywords(job):
            if annotation == "bool":
                continue
            with pytest.raises((TypeError, ValueError, OSError)) as caught:
                call(**{name: value})
            assert len(str(caught.value)) < 1100, name
    with pytest.raises((ValueError, OSError)) as caught:
        mincycle.rips(value, distances=True)
    assert len(str(caught.value)) < 1100
