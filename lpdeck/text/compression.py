"""gzip, bzip2 and xz, recognised by their first bytes and decompressed a chunk at a time."""

from collections.abc import Iterator
from typing import Any

COMPRESSED = (".gz", ".bz2", ".xz")  # the extensions of such files
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
CHUNK_SIZE = 1 << 18
# A file may always expand to FREE_SIZE bytes, and beyond that to MAX_RATIO times its own size.
FREE_SIZE = 1 << 30
MAX_RATIO = 500
XZ_MEMORY = 1 << 28

ZIP = b"PK\3\4"
ZIP_ADVICE = "a zip archive; unpack it, or if it is a workbook, save the sheet as CSV or .xlsx"

_SIGNATURES = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz"}
_SIGNATURES |= {b"BZh%d" % level: "bzip2" for level in range(1, 10)}
# Tapes fill the last block with zeros or blanks, modems with Ctrl-Z, and mailers add a line end.
_PADDING = b"\0\x1a\xff\x40 \t\r\n"
_UNSUPPORTED = {
    b"\xd0\xcf\x11\xe0": "an Office document; save it as .xlsx, CSV or plain text",
    b"{\\rtf": "an RTF document; save it as plain text",
    b"%PDF-": "a PDF document, not text",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it with `zstd -d`",
    b"\x1f\x9d": "packed with compress; unpack it with `gzip -d`",
    b"7z\xbc\xaf": "a 7z archive; unpack it",
}


class Unreadable(Exception):
    """The bytes cannot be made into lines. `Source` adds the file's name."""


def compression_of(head: bytes) -> str | None:
    """How a file that starts with `head` is compressed. Documents and tar files are refused."""
    for magic, what in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise Unreadable(f"this is {what}")
    if head[257:263] in (b"ustar\0", b"ustar "):
        raise Unreadable("this is a tar archive; unpack it, or pipe it through `tar -xO`")
    return next((name for magic, name in _SIGNATURES.items() if head.startswith(magic)), None)


def decompressed(chunks: Iterator[bytes], method: str) -> Iterator[bytes]:
    """The content of one compressed stream, or of several concatenated."""
    compressed = size = 0
    decompressor = None
    for data in chunks:
        compressed += len(data)
        while True:
            if decompressor is None:
                data = data.lstrip(_PADDING)
                if not data:
                    break
                decompressor, failure = _decompressor(method)
            try:
                chunk = decompressor.decompress(data, CHUNK_SIZE)
            except failure as error:
                if "memory usage limit" in str(error).lower():
                    raise Unreadable(
                        f"unpacking it needs more than the {XZ_MEMORY >> 20} MiB of memory "
                        "that xz data may use; unpack it first with `xz -d`"
                    ) from None
                raise Unreadable(f"the {method} data is damaged ({error})") from None
            size += len(chunk)
            check_expansion(size, compressed)
            if chunk:
                yield chunk
            if decompressor.eof:
                data, decompressor = decompressor.unused_data, None
            else:
                data = getattr(decompressor, "unconsumed_tail", b"")
                if not data and not chunk:
                    break
    if decompressor is not None:
        raise Unreadable(f"the {method} data is cut short")


def check_expansion(size: int, compressed: int) -> None:
    if size > max(FREE_SIZE, MAX_RATIO * compressed):
        raise Unreadable(
            f"unpacks to over {FREE_SIZE:,} bytes and {MAX_RATIO} times its size; "
            "if that is right, unpack it first"
        )


def _decompressor(method: str) -> tuple[Any, type[Exception]]:
    if method == "gzip":
        import zlib

        return zlib.decompressobj(31), zlib.error
    if method == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    import lzma

    return lzma.LZMADecompressor(memlimit=XZ_MEMORY), lzma.LZMAError
