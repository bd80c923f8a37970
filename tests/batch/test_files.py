import ntpath
import os
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck.batch import files
from lpdeck.batch.files import printout_paths


def names(*paths):
    return [os.path.basename(path) for path in printout_paths(paths, "no-such-folder", ".txt")]


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        ("a.dat b.mps.gz c", "a.txt b.txt c.txt"),
        ("a.dat a.mps b.lp", "a.dat.txt a.mps.txt b.txt"),
        ("x/a.dat y/a.dat y/b.dat", "x_a.dat.txt y_a.dat.txt b.txt"),
        ("a.dat A.dat", "a.dat.txt A.dat-2.txt"),
        ("no-such-folder/a.txt", "a.txt.txt"),
    ],
)
def test_a_name_is_as_short_as_stays_unique(paths, expected):
    assert names(*paths.split()) == expected.split()


@pytest.mark.parametrize(
    ("trees", "paths", "expected"),
    [
        ("t", "t/x/a.dat t/x/y/a.dat", "x/a.txt x/y/a.txt"),
        ("t u", "t/a.dat u/a.dat u/a.lp", "t/a.txt u/a.dat.txt u/a.lp.txt"),
        ("t", "t/a.dat t/a.txt/b/c.dat", "a.dat.txt a.txt/b/c.txt"),
        ("t", "t/x/a.dat t/X/a.dat", "x/a.dat.txt X/a.dat-2.txt"),
    ],
)
def test_a_tree_is_mirrored(trees, paths, expected):
    assert printout_paths(paths.split(), "", ".txt", trees.split()) == expected.split()


def test_inputs_may_lie_on_several_drives(monkeypatch):
    monkeypatch.setattr(files, "os", SimpleNamespace(path=ntpath, fsencode=os.fsencode))
    monkeypatch.setattr(files, "stem", lambda path: "a")
    paths = [r"C:\x\a.dat", r"d:\x\a.dat", r"\\server\share\a.dat"]
    flat = [r"o\C_x_a.dat.txt", r"o\D_x_a.dat.txt", r"o\SERVER_SHARE_a.dat.txt"]
    assert printout_paths(paths, "o", ".txt") == flat
    assert printout_paths(paths[:2], "o", ".txt", ["C:\\x"]) == [r"o\C\x\a.txt", r"o\D\x\a.txt"]


parts = st.sampled_from(["a", "A", "a.dat", "a.txt", "a_a", "a-2", "no-such-folder", "n" * 250])


@given(st.sets(st.lists(parts, min_size=1, max_size=3).map("/".join), min_size=1))
def test_no_two_inputs_share_a_name_and_none_is_overwritten(paths):
    given = names(*sorted(paths))
    assert len({name.casefold() for name in given}) == len(paths)
    assert not {f"no-such-folder/{name}" for name in given} & paths
    assert max(map(len, given)) < 240
