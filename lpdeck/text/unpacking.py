"""gzip, bzip2 and xz, told by their first bytes and unpacked a piece at a time."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterator

PACKED = (".gz", ".bz2", ".xz")  # the extensions of such files
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
PIECE = 1 << 18
# A file may always unpack to FREE_SIZE bytes, and beyond that to MAX_RATIO times its own size.
FREE_SIZE = 1 << 30
MAX_RATIO = 500
XZ_MEMORY = 1 << 28

ZIP = b"PK\3\4"
ZIP_ARCHIVE = "a zip archive; unpack it, or if it is a workbook, save the sheet as CSV or .xlsx"

_PACKINGS = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "xz"}
_PACKINGS |= {b"BZh%d" % level: "bzip2" for level in range(1, 10)}
# Tapes fill the last block with zeros or blanks, modems with Ctrl-Z, and mailers add a line end.
_PADDING = b"\0\x1a\xff\x40 \t\r\n"
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an Office document; save it as .xlsx, CSV or plain text",
    b"{\\rtf": "an RTF document; save it as plain text",
    b"%PDF-": "a PDF document, not text",
    b"\x28\xb5\x2f\xfd": "packed with zstd; unpack it with `zstd -d`",
    b"\x1f\x9d": "packed with compress; unpack it with `gzip -d`",
    b"7z\xbc\xaf": "a 7z archive; unpack it",
}


class Unreadable(Exception):
    """The bytes cannot be made into lines. `Source` adds the file's name."""


def packing_of(head: bytes) -> str | None:
    """How a file that starts with `head` is packed. Documents and tar files are refused."""
    for magic, what in _FOREIGN.items():
        if head.startswith(magic):
            raise Unreadable(f"this is {what}")
    if head[257:263] in (b"ustar\0", b"ustar "):
        raise Unreadable("this is a tar archive; unpack it, or pipe it through `tar -xO`")
    return next((name for magic, name in _PACKINGS.items() if head.startswith(magic)), None)


def unpacked(chunks: Iterator[bytes], packing: str) -> Iterator[bytes]:
    """The content of one packed stream, or of several laid end to end."""
    packed = size = 0
    unpacker = None
    for data in chunks:
        packed += len(data)
        while True:
            if unpacker is None:
                data = data.lstrip(_PADDING)
                if not data:
                    break
                unpacker, failure = _unpacker(packing)
            try:
                piece = unpacker.decompress(data, PIECE)
            except failure as error:
                raise Unreadable(f"the {packing} data is damaged ({error})") from None
            size += len(piece)
            limit_size(size, packed)
            if piece:
                yield piece
            if unpacker.eof:
                data, unpacker = unpacker.unused_data, None
            else:
                data = getattr(unpacker, "unconsumed_tail", b"")
                if not data and not piece:
                    break
    if unpacker is not None:
        raise Unreadable(f"the {packing} data is cut short")


def limit_size(size: int, packed: int) -> None:
    if size > max(FREE_SIZE, MAX_RATIO * packed):
        raise Unreadable(
            f"unpacks to over {FREE_SIZE:,} bytes and {MAX_RATIO} times its size; "
            "if that is right, unpack it first"
        )


def _unpacker(packing: str) -> tuple[Any, type[Exception]]:
    if packing == "gzip":
        import zlib

        return zlib.decompressobj(31), zlib.error
    if packing == "bzip2":
        import bz2

        return bz2.BZ2Decompressor(), OSError
    import lzma

    return lzma.LZMADecompressor(memlimit=XZ_MEMORY), lzma.LZMAError
