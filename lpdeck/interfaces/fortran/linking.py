"""What a Fortran compiler needs to link a MAIN with this installation of lpdeck.

A shell splits `$(lpdeck fortran-flags)` at blanks and heeds no quotes. So the command that starts
lpdeck goes into a copy of lpdeck.f90, and the copy into a folder whose path needs no quoting.
"""

import hashlib
import os
import re
import shlex
import socket
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from lpdeck.errors import LpdeckError
from lpdeck.interfaces.fortran import PROTOCOL
from lpdeck.problem import MAX_COUNT
from lpdeck.text.atomic import atomic_output

SOURCE, SPECS = "lpdeck.f90", "lpdeck.f90.specs"
# GCC adds these options for the source that has this file beside it, and for no other. So the MAIN
# keeps its own dialect and warnings, and ours still gets its flags for REAL and INTEGER.
_OWN_OPTIONS = (
    "*cc1_options:\n+ %{%:if-exists(%i.specs):"
    "-std=gnu -w -ffree-form -ffree-line-length-none -frealloc-lhs -fno-check-array-temporaries "
    "-fautomatic -fmax-stack-var-size=65536 -fno-stack-arrays -fno-fast-math}\n"
)


def compiler_flags() -> list[str]:
    if sys.platform == "win32" or not hasattr(socket, "MSG_NOSIGNAL"):
        raise LpdeckError("a Fortran program cannot be linked with lpdeck on this system")
    files = {SOURCE: _source(), SPECS: _OWN_OPTIONS}
    # Named by its content, so that installations never share one.
    name = hashlib.sha256(repr(files).encode()).hexdigest()[:16]
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    homes = Path(cache, "lpdeck"), Path(tempfile.gettempdir(), f"lpdeck-{os.getuid()}")
    for home in homes:
        if re.fullmatch(r"/[\w@+=,./-]+", str(home)):
            with suppress(OSError):
                _install(home / name, files, os.getuid())
                return [f"-specs={home / name / SPECS}", str(home / name / SOURCE)]
    raise LpdeckError(
        f"cannot keep the Fortran source in {homes[0]} or {homes[1]}; set XDG_CACHE_HOME to a "
        "folder of your own whose path has no blanks or special characters"
    )


def _install(folder: Path, files: dict[str, str], user: int) -> None:
    """A file that is right is left alone, so that `make` does not compile it again."""
    folder.parent.mkdir(0o700, parents=True, exist_ok=True)
    if folder.parent.lstat().st_uid != user:  # its owner could change what gets compiled
        raise PermissionError
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != text.encode():
            with atomic_output(path) as out:
                out.write(text)


def _source() -> str:
    template = Path(__file__).with_name(SOURCE).read_text(encoding="ascii")
    words = {
        "COMMAND": _character_constant(_server_command()),
        "MAX_COUNT": MAX_COUNT,
        **{name: getattr(socket, name) for name in ("AF_UNIX", "SOCK_STREAM", "MSG_NOSIGNAL")},
    }
    return re.sub(r"@([A-Z_]+)@", lambda word: str(words[word[1]]), template)


def _server_command() -> str:
    """For sh, with the descriptor in $socket. It needs no PATH while this Python is in place."""
    python = shlex.quote(sys.executable)
    folders = filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))
    path = shlex.quote(os.pathsep.join(map(os.path.abspath, folders)))
    serve = f"fortran-server {PROTOCOL} $socket >/dev/null"
    missing = (
        f"error: LPCORE: lpdeck is not on the PATH, and {sys.executable}, with which this program "
        "was linked, is missing"
    )
    return (
        # The terminal's signals are for the MAIN, which may want to survive them.
        "trap '' INT QUIT HUP; "
        f"[ -x {python} ] && PYTHONPATH={path} exec {python} -P -m lpdeck {serve}; "
        f"command -v lpdeck >/dev/null && exec lpdeck {serve}; "
        f"printf '%s\\n' {shlex.quote(missing)} >&2"
    )


def _character_constant(text: str) -> str:
    """A Fortran expression for its bytes. Those that a dialect might misread go by their codes."""
    pieces = re.findall(rb"([ !#-\[\]-~]{1,80})|(.)", os.fsencode(text), re.DOTALL)
    return " // &\n    ".join(
        f'"{plain.decode()}"' if plain else f"char({code[0]})" for plain, code in pieces
    )
