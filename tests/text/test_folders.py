import os
from types import SimpleNamespace

import pytest

from lpdeck import InputError
from lpdeck.text.folders import file_id, list_folder, walk


def make(top, *names):
    for name in names:
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).touch()


def walked(top):
    return [os.path.relpath(path, top) for path in walk(str(top))]


def test_backups_are_passed_over(tmp_path):
    make(tmp_path, "a.txt", "a.txt.~1~", "a.txt.~12~", "a~1~")
    assert list_folder(str(tmp_path)) == ([str(tmp_path / "a.txt"), str(tmp_path / "a~1~")], [])


def test_a_walk_is_in_order_of_path_and_skips_hidden_folders(tmp_path):
    make(tmp_path, "z", "b/c/d", "b/e", "b.dat", "a", ".git/f")
    assert walked(tmp_path) == ["a", "b/c/d", "b/e", "b.dat", "z"]


def test_links_are_followed_but_each_folder_is_read_once(tmp_path):
    make(tmp_path, "top/real/a", "outside/b", "beside")
    links = {"alias": "real", "real/back": "..", "up": "..", "out": "../outside", "root": "/"}
    for name, target in links.items():
        (tmp_path / "top" / name).symlink_to(target)
    (tmp_path / "outside/again").symlink_to(".")
    assert walked(tmp_path / "top") == ["out/b", "real/a"]


def test_what_cannot_be_listed_is_left_for_the_reader_to_refuse(tmp_path, monkeypatch):
    make(tmp_path, "a", "locked/b")
    (tmp_path / "self").symlink_to("self")
    scandir = os.scandir
    monkeypatch.setattr(os, "scandir", lambda path: scandir(path.replace("locked", "gone")))
    assert walked(tmp_path) == ["a", "locked", "self"]
    with pytest.raises(InputError, match="cannot be read"):
        walked(tmp_path / "locked")


def test_files_on_a_disk_that_numbers_none_are_told_apart_by_name(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", lambda path: SimpleNamespace(st_dev=1, st_ino=0))
        first, again, second = map(file_id, ["a", "./a", "b"])
    assert first == again != second
