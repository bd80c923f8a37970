"""Bytes to lines: packings, encodings, line ends and limits."""

import bz2
import gzip
import io
import lzma
import tarfile

import pytest

from lpdeck.errors import InputError
from lpdeck.formats.detection import format_in
from lpdeck.text import compression, decoding
from lpdeck.text.lines import lines_of
from lpdeck.text.source import Source, open_source
from tests.formats.deck.support import SMALL, Trickle, problem_of, values_of

LINES = SMALL.splitlines()
PACKS = [gzip.compress, bz2.compress, lzma.compress]


def lines(data, encoding=None, piece=1 << 18):
    return [line.rstrip(" ") for line in lines_of(Source(Trickle(data, piece), "x", encoding))]


@pytest.mark.parametrize("piece", [1, 1 << 18])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\x85", ""])
@pytest.mark.parametrize(
    "encoding", ["latin-1", "utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp037"]
)
def test_encodings_and_line_ends(encoding, end, piece):
    text = "".join(line + end if end else line.ljust(80) for line in LINES)
    assert lines(f"{text}\x1a".encode(encoding), piece=piece) == LINES


@pytest.mark.parametrize(("title", "encoding"), [("生産計画", "cp932"), ("Café… Größe", "cp1252")])
def test_a_code_page_is_guessed_with_a_note(title, encoding):
    problem = problem_of(f"{title}\n{SMALL}".encode(encoding))
    assert problem.name == title
    assert f"read as {encoding}; --encoding" in problem.notes[0].text


@pytest.mark.parametrize(
    ("title", "encoding"), [("План", "cp1251"), ("計画", "euc_jp"), ("[A]", "cp500")]
)
def test_a_named_encoding_overrides(title, encoding):
    problem = problem_of(f"{title}\n{SMALL}".encode(encoding), encoding=encoding)
    assert (problem.name, problem.notes) == (title, ())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp932"])
def test_full_width_digits_keep_their_columns(encoding):
    wide = SMALL.translate({code: code + 0xFEE0 for code in b"0123456789."})
    assert values_of(problem_of(wide.encode(encoding))) == values_of(problem_of(SMALL))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_laid_end_to_end_lose_their_marks(encoding):
    assert lines(f"{SMALL}\x1a".encode(encoding) * 2) == LINES * 2


@pytest.mark.parametrize("pack", PACKS)
def test_packed_streams(pack):
    packed = pack(SMALL.encode())
    assert lines(packed * 2 + bytes(100), piece=5) == LINES * 2
    for padding in (b"\x1a" * 9, b" " * 80 + b"\r\n", b"\x40" * 7):
        assert lines(packed + padding, piece=5) == LINES
    with pytest.raises(InputError, match="damaged"):
        lines(packed + b"    1    2 and more cards")
    with pytest.raises(InputError, match="cut short"):
        lines(packed[:-5])
    with pytest.raises(InputError, match="damaged"):
        lines(packed[:20] + bytes(20) + packed[40:])


@pytest.mark.parametrize("pack", PACKS)
def test_unpacked_size_is_limited(pack, monkeypatch):
    monkeypatch.setattr(compression, "FREE_SIZE", 100_000)
    with pytest.raises(InputError, match="unpack it first"):
        lines(pack(b"\n" * 2_000_000))


def test_an_endless_line_is_refused():
    class Endless:
        def read(self, size):
            return b"1" * size

    with pytest.raises(InputError, match=f"more than {decoding.MAX_LINE:,} bytes"):
        Source(Endless(), "x").read()


def tar_archive():
    archive = io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w:gz") as tar:
        tar.addfile(tarfile.TarInfo("a.dat"))
    return archive.getvalue()


@pytest.mark.parametrize(
    ("data", "encoding", "says"),
    [
        (b"PK\3\4 and more", None, "a zip archive"),
        (tar_archive(), None, "tar archive"),
        (bytes(range(256)), None, "not a text file"),
        (b"caf\xe9\n", "utf-8", "not valid utf-8"),
        (b"1\n", "klingon", "unknown --encoding"),
    ],
    ids=["zip", "tar", "binary", "wrong encoding", "unknown encoding"],
)
def test_what_is_not_text_is_named(data, encoding, says):
    with pytest.raises(InputError, match=says):
        lines(data, encoding)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="cannot be read"), open_source(tmp_path / "none"):
        pass


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (SMALL, "deck"),
        ("NAME PLAN\n" + SMALL, "deck"),
        ("Maximize\n" + SMALL, "deck"),
        ("* note\nNAME X\nROWS\n N COST\n", "mps"),
        ("ROWS\n N 1\n", "mps"),
        ("\\ note\nMaximize\n 3 x + 2 y\nSubject To\n 2 x <= 4\n", "lp"),
        ("min\n x\nst\n 1: 2 x >= 4\n", "lp"),
        ("max\t3\tx\nSubject\tTo:\n\tc:\tx\t<=\t4\n", "lp"),
        ("max 3 x(1,2,3)\nst\n x(1,2,3) <= 4\n", "lp"),
        ("ROWS\n\tN\tC\nCOLUMNS\n\tMAX\tC\t3\n", "mps"),
        ("ACME, INC.\nMAXIMIZE PROFIT, 1976\n1,1,0.001\n2,3,0,0\n", "deck"),
        ("Maximize;;;\n1;1;0,001;\n2;3;0;0\n", "deck"),
        (",2024,2025\nmax,1,2\n7,1,1,<=,4\n", "sheet"),
        ("2024 plan\n\n\tend\trows\nMax profit ($)\t\t2\n", "sheet"),
        ("Name;x;y\nprofit;1;2\nwood;1;1;\u2264;4\n", "sheet"),
    ],
)
def test_the_format_is_told_without_consuming_a_line(text, kind):
    source = Source(Trickle(text.encode(), 9), "x")
    assert (format_in(source), list(lines_of(source))) == (kind, text.splitlines())


def test_the_limit_on_xz_memory_is_named(monkeypatch):
    monkeypatch.setattr(compression, "XZ_MEMORY", 1 << 20)
    with pytest.raises(InputError, match="needs more than the 1 MiB of memory"):
        lines(lzma.compress(SMALL.encode()))
