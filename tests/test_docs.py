"""The manual's examples run and print what they show, and its links lead somewhere.

A ```console block holds `$ command` lines, each followed by its standard output and error. A
```pycon block is a doctest. `...` stands for any text. The examples of a page run in order, in
one folder that starts with a copy of decks/.
"""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "decks/README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCED = re.compile(r"^( *)```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
# A command goes on after a backslash, and through a here-document.
COMMAND = re.compile(r"^\$ (.*<<-? ?'?(\w+)'?.*\n(?:.*\n)*?\2\n|(?:.*\\\n)*.*\n)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)")
DOCTEST_FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def examples(page):
    """The language, first line number and text of each block that is to be run."""
    text = page.read_text(encoding="utf-8")
    return [
        (block[2], text.count("\n", 0, block.start(3)), re.sub(f"(?m)^{block[1]}", "", block[3]))
        for block in FENCED.finditer(text)
        if block[2] in ("console", "pycon")
    ]


def commands(block):
    """Each command with the output that is shown for it."""
    before, *parts = COMMAND.split(block)
    assert not before.strip(), f"a console block starts with `$ `, not with {before!r}"
    return list(zip(parts[0::3], parts[2::3], strict=True))


def shows(shown, printed):
    shown, printed = (re.sub(r"(?m) +$", "", text).rstrip("\n") for text in (shown, printed))
    return re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed, re.DOTALL)


def console_failures(block):
    status = 0
    for command, shown in commands(block):
        done = subprocess.run(
            ["sh", "-c", f"(exit {status}); {command}"],  # so that `echo $?` works
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        )
        status = done.returncode
        if not shows(shown, done.stdout):
            yield f"$ {command}--- the page shows\n{shown}--- but it prints\n{done.stdout}"


def pycon_failures(block, page, line, names):
    test = doctest.DocTestParser().get_doctest(block, {}, page.name, str(page), line)
    test.globs, failures = names, []
    runner = doctest.DocTestRunner(verbose=False, optionflags=DOCTEST_FLAGS)
    runner.run(test, out=failures.append, clear_globs=False)
    return failures


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A folder like the project's root, where `lpdeck` and `python` run this checkout."""
    tools, folder = tmp_path / "bin", tmp_path / "project"
    tools.mkdir()
    for tool, arguments in {"lpdeck": "-m lpdeck", "python": ""}.items():
        (tools / tool).write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"')
        (tools / tool).chmod(0o755)
    shutil.copytree(ROOT / "decks", folder / "decks")
    monkeypatch.chdir(folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tools), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=name_of)
@pytest.mark.slow
def test_examples(page, project):
    if "$ gfortran" in page.read_text(encoding="utf-8") and not shutil.which("gfortran"):
        pytest.skip("needs gfortran")
    failures, names = [], {}
    for language, line, block in examples(page):
        if language == "console":
            failures += console_failures(block)
        else:
            failures += pycon_failures(block, page, line, names)
    assert not failures, "\n".join(failures)


def prose(page):
    return FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    for path, anchor in LINK.findall(re.sub(r"`[^`\n]*`", "", prose(page))):
        target = page.parent / path if path else page
        assert target.exists(), f"{path} does not exist"
        assert not anchor or anchor in anchors(target), f"{target.name} has no heading #{anchor}"


def test_the_readme_lists_every_page():
    linked = {path for path, _ in LINK.findall(prose(ROOT / "README.md"))}
    assert {name_of(page) for page in ROOT.glob("docs/*.md")} <= linked


def test_a_wrong_example_is_caught():
    assert not list(console_failures("$ echo one two; false\none ...\n$ echo $? >&2\n1\n"))
    assert not list(console_failures("$ cat <<'END'\n$ a\nEND\n...a\n$ echo b \\\n  c\nb c\n"))
    assert len(list(console_failures("$ echo one\ntwo\n$ echo three\n"))) == 2
    assert len(pycon_failures(">>> 1 + 1\n3\n", PAGES[0], 0, {})) == 1
