import os
import stat

import pytest

from lpdeck.text.atomic import atomic_output


@pytest.fixture(params=["nameless", "hidden"])
def old(request, tmp_path, monkeypatch):
    """An existing file, on a system with or without O_TMPFILE."""
    if request.param == "hidden":
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    path = tmp_path / "out.txt"
    path.write_text("old")
    return path


def test_the_file_changes_only_at_the_end_and_keeps_its_mode(old):
    old.chmod(0o640)
    with atomic_output(old) as out:
        print("né", file=out, flush=True)
        assert old.read_text() == "old"
    assert old.read_bytes() == "né\n".encode()
    assert stat.S_IMODE(old.stat().st_mode) == 0o640
    assert list(old.parent.iterdir()) == [old]


def test_a_new_file_gets_the_usual_mode(old):
    new = old.with_name("n" * 255)
    with atomic_output(new):
        pass
    assert new.stat().st_mode == old.stat().st_mode


def test_an_exception_leaves_no_trace(old):
    with pytest.raises(KeyboardInterrupt), atomic_output(old) as out:
        out.write("new")
        raise KeyboardInterrupt
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


def test_a_symbolic_link_is_followed(old):
    link = old.with_name("link")
    link.symlink_to(old)
    with atomic_output(link) as out:
        out.write("new")
    assert link.is_symlink() and old.read_text() == "new"


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs FIFOs and /dev/fd")
def test_a_fifo_and_an_open_descriptor_are_written_in_place(old):
    fifo = old.with_name("fifo")
    os.mkfifo(fifo)
    with open(os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)) as reader, old.open("a") as log:
        for path in (fifo, f"/dev/fd/{log.fileno()}"):
            with atomic_output(path) as out:
                out.write("new")
        assert reader.read() == "new"
    assert fifo.is_fifo() and old.read_text() == "oldnew"


@pytest.mark.parametrize("name", ["missing/out.txt", "missing/", "."])
def test_an_error_names_the_target(old, name):
    path = f"{old.parent}/{name}"
    with pytest.raises(OSError) as caught, atomic_output(path):
        pass
    assert caught.value.filename == path
