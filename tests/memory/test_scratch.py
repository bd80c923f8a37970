import errno
import mmap
import os
import stat

import numpy as np
import pytest

from lpdeck import StorageError
from lpdeck.memory.scratch import SMALL, Scratch, Spool


@pytest.mark.parametrize("count", [0, 1, 300_000])
@pytest.mark.parametrize("can_reserve", [True, False])
def test_an_array_is_zero_writable_and_nameless(count, can_reserve, tmp_path, monkeypatch):
    if not can_reserve:
        monkeypatch.delattr(os, "posix_fallocate", raising=False)
    array = Scratch(tmp_path).zeros(count, np.float64)
    assert (array.shape, array.any()) == ((count,), False)
    array += 2
    assert array.sum() == 2 * count
    assert not any(tmp_path.iterdir())


def test_a_file_is_private(tmp_path):
    with Scratch(tmp_path).open() as file:
        assert stat.S_IMODE(os.fstat(file.fileno()).st_mode) & 0o077 == 0


@pytest.mark.parametrize("pieces", [[], [[]], [[1, 2], [], [3]], [[1], range(SMALL), [], [2]]])
def test_a_spool_gives_back_what_was_appended(pieces, tmp_path):
    spool = Spool(Scratch(tmp_path), np.int32)
    for piece in pieces:
        spool.append(np.array(piece, np.int64))
    array = spool.finish()
    assert array.dtype == np.int32
    assert array.tolist() == [item for piece in pieces for item in piece]
    assert isinstance(array.base.obj, mmap.mmap) == (array.nbytes > SMALL)


def test_only_large_arrays_get_a_file(tmp_path, monkeypatch):
    opened, real_open = [], Scratch.open
    monkeypatch.setattr(Scratch, "open", lambda self: opened.append(1) or real_open(self))
    for _ in range(3):
        Scratch(tmp_path).zeros(SMALL, np.uint8)
        Spool(Scratch(tmp_path), np.uint8).append(np.ones(SMALL))
    assert len(opened) == 1  # to try the folder
    assert isinstance(Scratch(tmp_path).zeros(SMALL + 1, np.uint8).base.obj, mmap.mmap)


def test_a_folder_that_has_gone_is_noticed(tmp_path):
    Scratch(tmp_path).zeros(1, np.int32)
    tmp_path.rmdir()
    with pytest.raises(StorageError, match="No such file"):
        Scratch(tmp_path).zeros(1, np.int32)


def test_a_missing_folder_is_named(tmp_path):
    scratch = Scratch(tmp_path / "missing")
    with pytest.raises(StorageError, match=r"missing.*No such file"):
        scratch.zeros(1, np.int32)
    with pytest.raises(StorageError, match=r"missing.*No such file"):
        Spool(scratch, np.int32)


@pytest.mark.parametrize("count", [10, SMALL])
def test_a_full_disk_is_an_error_before_any_page_is_touched(count, tmp_path, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "posix_fallocate", full, raising=False)
    with pytest.raises(StorageError, match="No space left"):
        Scratch(tmp_path).zeros(count, np.float64)
