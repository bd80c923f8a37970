"""The JSON record that `lpdeck check --json` prints for a problem or an input error."""

import re
from typing import Any

from lpdeck.errors import InputError
from lpdeck.problem import Problem
from lpdeck.results.summary import sizes
from lpdeck.text.diagnostics import printable

# What follows the file's name in a message: a `location`, a sheet's cell, or nothing.
_LOCATION = re.compile(
    r"(?:, (?P<unit>card|line) (?P<card>\d+)(?:, columns? (?P<first>\d+)(?:-(?P<last>\d+))?)?"
    r"|, cell (?P<cell>(?:.*?!)?(?P<letters>[A-Z]+)(?P<row>\d+)))?: "
)
# Below an error and its quoted card: its hint, and the notes on the same deck.
_FOLLOW_UP = re.compile(r"(?m)^  (help|note|warning): (.*)")


def check_record(item: Problem | InputError, source: str) -> dict[str, Any]:
    file = printable(source)
    if isinstance(item, InputError):
        return {"file": file, "name": None, "messages": _refusal(item, file), "summary": None}
    messages = [_message(level, text, file) for level, text in item.notes]
    return {
        "file": file,
        "name": printable(item.name),
        "messages": messages,
        "summary": sizes(item),
    }


def _refusal(error: InputError, file: str) -> list[dict[str, Any]]:
    messages = [_message("error", str(error).partition("\n")[0], file)]
    for level, text in _FOLLOW_UP.findall(str(error)):
        if level == "help":
            messages[0]["help"] = text
        else:
            messages.append(_message(level, text, file))
    return messages


def _message(level: str, text: str, file: str) -> dict[str, Any]:
    """One message as a record. A `Note` holds only text, so its location is parsed from that."""
    message: dict[str, Any] = {"level": level, "file": file}
    message |= dict.fromkeys(("unit", "card", "columns", "cell", "text", "help"))
    found = _LOCATION.match(text, len(file)) if text.startswith(file) else None
    message["text"] = text[found.end() :] if found else text
    if found and found["card"]:
        columns = found["first"] and [int(found["first"]), int(found["last"] or found["first"])]
        message |= {"unit": found["unit"], "card": int(found["card"]), "columns": columns}
    elif found and found["cell"]:
        column = sum((ord(c) - 64) * 26**k for k, c in enumerate(reversed(found["letters"])))
        message |= {"unit": "cell", "card": int(found["row"]), "columns": [column, column]}
        message["cell"] = found["cell"]
    return message
