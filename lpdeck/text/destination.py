"""Where written text goes: a file, compressed if its name says so, or an open stream."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TextIO, TypeAlias, cast

from lpdeck.text.atomic import atomic_output
from lpdeck.text.compression import COMPRESSED

Destination: TypeAlias = "str | os.PathLike[str] | IO[Any]"


@contextmanager
def open_destination(file: Destination) -> Iterator[TextIO]:
    """A path is replaced only on success. "-" is standard output. A stream is left open."""
    if isinstance(file, io.RawIOBase | io.BufferedIOBase):
        text = io.StringIO()
        yield text
        file.write(text.getvalue().encode())
    elif not isinstance(file, str | os.PathLike):
        yield cast("TextIO", file)
    elif file == "-":
        yield sys.stdout
    elif (extension := os.path.splitext(file)[1].lower()) in COMPRESSED:
        with (
            atomic_output(file) as out,
            io.TextIOWrapper(_compressor(extension, out.buffer), "utf-8", newline="\n") as encoded,
        ):
            yield encoded
    else:
        with atomic_output(file) as out:
            yield out


def _compressor(extension: str, out: IO[bytes]) -> Any:
    if extension == ".gz":
        import gzip

        # No name or time in the header, so that equal content gives equal bytes.
        return gzip.GzipFile("", "wb", 6, out, mtime=0)
    if extension == ".bz2":
        import bz2

        return bz2.BZ2File(out, "wb")
    import lzma

    return lzma.LZMAFile(out, "wb")
