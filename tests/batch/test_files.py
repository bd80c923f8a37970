import os

import pytest
from hypothesis import given
from hypothesis import strategies as st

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


parts = st.sampled_from(["a", "A", "a.dat", "a.txt", "a_a", "a-2", "no-such-folder", "n" * 250])


@given(st.sets(st.lists(parts, min_size=1, max_size=3).map("/".join), min_size=1))
def test_no_two_inputs_share_a_name_and_none_is_overwritten(paths):
    given = names(*sorted(paths))
    assert len({name.casefold() for name in given}) == len(paths)
    assert not {f"no-such-folder/{name}" for name in given} & paths
    assert max(map(len, given)) < 240
