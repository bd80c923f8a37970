"""The contents of one `lpdeck.toml`: reading flags and `solution-format`, and nothing else."""

import os
import re
import tomllib
from typing import Any, NamedTuple

from lpdeck.errors import InputError, ProblemError
from lpdeck.formats.options import ReadOptions, is_encoding
from lpdeck.text.diagnostics import file_error, line_error
from lpdeck.text.fortran_format import OutputFormat
from lpdeck.text.messages import quoted

_FIELDS = {field.replace("_", "-"): field for field in ReadOptions.flags()}
_KEYS = (*_FIELDS, "solution-format")


class Config(NamedTuple):
    path: str
    reading: dict[str, Any]  # by the fields of ReadOptions
    solution_format: OutputFormat | None = None
    error: InputError | None = None  # it refuses every input to which the file applies


def load(path: str, given: dict[str, Any]) -> Config:
    """The file's settings, other than those `given` on the command line."""
    try:
        return _checked(path, _text(path), given)
    except InputError as error:
        return Config(path, {}, error=error)


def _text(path: str) -> str:
    try:
        if not os.path.isfile(path):
            raise file_error(path, "cannot be read: it is no regular file")
        with open(path, "rb") as file:
            return file.read().decode("utf-8-sig")
    except OSError as error:
        raise file_error(path, f"cannot be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise line_error(path, line, "TOML must be saved as UTF-8") from None


def _checked(path: str, text: str, given: dict[str, Any]) -> Config:
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        line = int(found[0]) if (found := re.search(r"\d+", place)) else len(text.splitlines())
        cause = f'{cause[:1].lower()}{cause[1:]}; a line is like matrix-order = "rows"'
        raise line_error(path, line, f"not valid TOML: {cause}") from None
    reading, solution_format, key = {}, None, ""
    try:
        for key, value in table.items():
            _check_type(key, value)
            if key == "solution-format":
                solution_format = _output_format(value)
                continue
            _check_value(_FIELDS[key], value)
            if _FIELDS[key] not in given:
                reading[_FIELDS[key]] = value
        key = "matrix-format" if "matrix_format" in reading else "matrix-order"
        ReadOptions(**reading, **given).check_formats()  # these two must suit each other
    except ProblemError as error:
        raise line_error(path, _line_of(key, text), str(error)) from None
    return Config(path, reading, solution_format)


def _check_type(key: str, value: object) -> None:
    if key not in _KEYS:
        from difflib import get_close_matches

        near = get_close_matches(key.lower(), _KEYS, 1, 0.8)
        hint = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(_KEYS)}"
        raise ProblemError(f"{quoted(key)} cannot be set here; {hint}")
    if isinstance(getattr(ReadOptions(), _FIELDS.get(key, ""), None), bool):
        if not isinstance(value, bool):
            raise ProblemError(f"{key} must be true or false, without quotes")
    elif not isinstance(value, str):
        raise ProblemError(f"{key} must be text in quotes")


def _check_value(field: str, value: Any) -> None:
    if field == "encoding" and not is_encoding(value):
        raise ProblemError(f"{quoted(value)} is not a known text encoding")
    alone = ReadOptions(**{field: value})
    alone.check_choices(dash="-")
    alone.check_formats()


def _output_format(text: str) -> OutputFormat:
    try:
        return OutputFormat(text)
    except ProblemError as error:
        raise ProblemError(f"solution-format {quoted(text)}: {error}") from None


def _line_of(key: str, text: str) -> int:
    """The line that sets a key or opens its table. tomllib keeps no positions."""
    found = re.search(rf"""(?m)^[ \t\[]*["']?{re.escape(key)}["']?[ \t]*[=.\]]""", text)
    return text.count("\n", 0, found.start()) + 1 if found else 1
