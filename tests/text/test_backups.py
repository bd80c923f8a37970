import errno
import os
import shutil

import pytest

from lpdeck.text.backups import Backups


def fail(*_):
    raise OSError(errno.ENOSPC, "no")


@pytest.fixture
def plan(tmp_path):
    (tmp_path / "plan").write_text("old")
    os.utime(tmp_path / "plan", (0, 1976))
    return str(tmp_path / "plan")


@pytest.mark.parametrize("link", [os.link, fail])
def test_a_backup_keeps_content_and_date_and_replaces_nothing(plan, tmp_path, monkeypatch, link):
    monkeypatch.setattr(os, "link", link)
    backups = Backups()
    assert backups.keep(plan) == f"{plan}.~1~"
    (tmp_path / "plan.~2~").write_text("made meanwhile")
    assert backups.keep(plan) == f"{plan}.~3~"
    assert (tmp_path / "plan.~2~").read_text() == "made meanwhile"
    assert (tmp_path / "plan.~3~").read_text() == "old"
    assert (tmp_path / "plan.~3~").stat().st_mtime == 1976


def test_a_link_s_backup_is_of_what_it_leads_to(plan, tmp_path):
    (tmp_path / "alias").symlink_to(plan)
    assert not os.path.islink(Backups().keep(str(tmp_path / "alias")))


def test_half_a_copy_is_removed_and_the_error_names_it(plan, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "link", fail)
    monkeypatch.setattr(shutil, "copyfileobj", fail)
    with pytest.raises(OSError, match=r"plan\.~1~"):
        Backups().keep(plan)
    assert os.listdir(tmp_path) == ["plan"]
