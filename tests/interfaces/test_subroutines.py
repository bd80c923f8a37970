import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from lpdeck import ProblemError, StorageError, lpcore, lpfile
from lpdeck.interfaces import subroutines

FIGURE_16 = {
    "ncons": 7,
    "nvar": 13,
    "eps": 1e-4,
    "ixtype": [1, 0, 1, 0, 1, 0, 1] + [1] * 6,
    "xlow": [10, 0, 10, 0, 10, 0, 10] + [0] * 6,
    "xup": [100, 0, 100, 0, 100, 0, 100] + [200] * 6,
    "ineq": [0] * 7,
    "c": [0] * 7 + [-2] * 6,
    "beta": [50] * 7,
    "a": np.hstack([np.eye(7), np.eye(7, 6, -1) - np.eye(7, 6)]),
}
FIGURE_17 = [-300, 100, 0, 100, 0, 100, 0, 50, 50, 0, 50, 0, 50, 0]
A = FIGURE_16["a"]
both = pytest.mark.parametrize("subroutine", [lpcore, lpfile])


def one_wrong(name, place, value):
    values = np.array(FIGURE_16[name], float)
    values[place] = value
    return {name: values}


@both
@pytest.mark.parametrize("form", [np.array, np.ndarray.tolist, np.asfortranarray, sparse.csr_array])
def test_figure_16_gives_figure_17(subroutine, form):
    iopt, xsolut = subroutine(*(FIGURE_16 | {"a": form(A)}).values())
    assert iopt == 1
    assert xsolut == pytest.approx(FIGURE_17)


@both
def test_bounds_count_for_type_1_alone(subroutine):
    a = [[0, 0, 1, 0], [0, 0, 0, -1]]
    iopt, xsolut = subroutine(
        2, 4, 1e-4, [0, 1, 2, 3], [1] * 4, [2] * 4, [2, 2], [1, 1, 1, -1], [5, 6], a
    )
    assert iopt == 1
    assert xsolut == pytest.approx([13, 0, 2, 5, -6])


@both
def test_there_is_no_xsolut_without_an_optimum(subroutine):
    assert subroutine(1, 1, 1e-4, [2], [0], [0], [2], [1], [-1], [[1]]) == (2, None)
    assert subroutine(1, 1, 1e-4, [2], [0], [0], [2], [1], [1], [[-1]]) == (3, None)
    assert subroutine(**FIGURE_16, ipmax=1) == (4, None)


@both
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ncons": -1}, "ncons is -1"),
        ({"nvar": 13.5}, "nvar is 13.5"),
        ({"ipmax": -1}, "ipmax is -1"),
        ({"eps": -1}, "eps"),
        ({"eps": None}, "eps"),
        ({"c": [0] * 14}, r"c has shape \(14,\); expected \(13,\)"),
        ({"a": A.T}, r"a has shape \(13, 7\)"),
        ({"a": A[:6]}, r"a has shape \(6, 13\)"),
        ({"a": A.T.tolist()}, r"a has shape \(13, 7\)"),
        (one_wrong("ixtype", 2, 5), r"ixtype\[2\] is 5"),
        (one_wrong("ixtype", 2, 1.5), r"ixtype\[2\] is 1.5"),
        (one_wrong("ineq", 3, 1), r"ineq\[3\] is 1"),
        (one_wrong("xlow", 0, 101), r"xlow\[0\] is 101.0, above xup"),
        (one_wrong("xup", 0, np.nan), r"xup\[0\] is nan"),
        (one_wrong("beta", 6, np.inf), r"beta\[6\] is inf"),
        (one_wrong("a", (4, 11), np.nan), r"a\[4, 11\] is nan"),
    ],
)
def test_bad_arguments_are_named(subroutine, change, message, monkeypatch):
    monkeypatch.setattr(subroutines, "BLOCK_ENTRIES", 21)
    with pytest.raises(ProblemError, match=message):
        subroutine(**FIGURE_16 | change)


@pytest.mark.parametrize("entries", [1, 21, 91, 1000])
def test_lpfile_takes_columns_in_blocks_of_any_size(entries, tmp_path, monkeypatch):
    def through_one_buffer():
        buffer = np.empty(7)
        for column in A.T:
            buffer[:] = column
            yield buffer

    monkeypatch.setattr(subroutines, "BLOCK_ENTRIES", entries)
    for a in (through_one_buffer(), A):
        assert lpfile(**FIGURE_16 | {"a": a}, scratch=tmp_path)[1] == pytest.approx(FIGURE_17)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("columns", "message"),
    [(A.T[:12], "ends after 12"), ([*A.T, A.T[0]], "more columns"), (A, "column 0 of a has shape")],
)
def test_lpfile_counts_its_columns(columns, message):
    with pytest.raises(ProblemError, match=message):
        lpfile(**FIGURE_16 | {"a": iter(columns)})


def test_lpfile_names_a_missing_folder(tmp_path):
    with pytest.raises(StorageError, match="missing"):
        lpfile(**FIGURE_16, scratch=tmp_path / "missing")


def test_a_memory_map_goes_to_disk_without_a_copy_in_memory(tmp_path, monkeypatch):
    m, n = 500, 4000
    a = np.memmap(tmp_path / "a", float, "w+", shape=(m, n))
    a[:] = np.arange(1, n + 1)

    def stop(problem, **settings):
        assert settings["storage"] == "file"
        assert tracemalloc.get_traced_memory()[1] < a.nbytes / 3
        assert np.array_equal(problem.matrix.value, a.T.ravel())
        raise StopIteration

    monkeypatch.setattr(subroutines, "solve", stop)
    tracemalloc.start()
    try:
        with pytest.raises(StopIteration):
            lpfile(m, n, 1e-4, [2] * n, [0] * n, [0] * n, [2] * m, [1] * n, [1] * m, a)
    finally:
        tracemalloc.stop()
