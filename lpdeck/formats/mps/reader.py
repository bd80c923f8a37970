"""The MPS reader: section headers, markers and messages. The scanner takes the data lines."""

import re
from math import isnan

from lpdeck.errors import InputError
from lpdeck.formats.common.conventions import NOT_LINEAR, RELAX, RELAXED
from lpdeck.formats.mps import layout
from lpdeck.formats.mps.assembly import assemble
from lpdeck.formats.mps.comments import Comments
from lpdeck.formats.mps.model import MpsModel
from lpdeck.formats.mps.scanner import MpsScanner
from lpdeck.formats.options import ReadOptions
from lpdeck.problem import Problem
from lpdeck.text.decoding import LOOK_ALIKES
from lpdeck.text.diagnostics import error_at
from lpdeck.text.lines import cut_short
from lpdeck.text.messages import LineMessages, quoted
from lpdeck.text.source import Source

_UNSUPPORTED = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QUADS", "HESSIAN"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("LAZYCONS", "DELAYEDROWS"), "lazy constraints"),
    **dict.fromkeys(("USERCUTS", "MODELCUTS"), "cuts"),
    **dict.fromkeys(("PWLOBJ", "PWLNAM", "PWLCON"), "piecewise linear terms"),
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "SCENARIOS": "scenarios",
}
# Some writers put these headers in every file.
_MAY_BE_EMPTY = ("quadratic terms", "special ordered sets")
_SENSE_HEADERS = ("OBJSENSE", "OBJSENCE")
_SET_NAME = re.compile(r"(?i)(RHS|RANGES?|RNG|BOUNDS?)[\W\d_]*|RHS\w+")
_SIDE_LINE = "the name of a set (optional), then one or two pairs of a row and a value"
_SHAPES = {
    layout.ROWS: "a line of ROWS holds a type and a name",
    layout.COLUMNS: "a line of COLUMNS holds a column, then one or two pairs of a row and a value",
    layout.RHS: f"a line of RHS holds {_SIDE_LINE}",
    layout.RANGES: f"a line of RANGES holds {_SIDE_LINE}",
    layout.BOUNDS: "a line of BOUNDS holds a type, a set (optional), a column and a value",
}
_SPANS = ", ".join(f"{first}-{last}" for first, last in layout.FIELD_COLUMNS)
_FIXED = f"fixed form has its fields in columns {_SPANS}"


def read_mps(source: Source, options: ReadOptions) -> Problem:
    reader = _Reader(source.name, options)
    try:
        while text := source.read():
            reader.feed(text)
        return reader.finish()
    finally:
        reader.model.store.close()


class _Reader:
    def __init__(self, source: str, options: ReadOptions) -> None:
        self.source, self.options = source, options
        self.messages = LineMessages(source)
        self.model = MpsModel(self.messages)
        self.scanner = MpsScanner(self.model, options.format)
        self.comments = Comments(self.model, self.messages)
        self.name = ""
        self.first = 0
        self.stage = 0  # the last data section entered
        self.awaited = ""  # OBJSENSE or OBJNAME, whose value is on the next line
        self.maximize: bool | None = None
        self.objective_name = ""
        self.objective = self.last_column = -1
        self.sections: set[str] = set()
        self.pending_error: InputError | None = None  # refuses the open section at its first line
        self.relaxed = self.ended = self.warned_of_trailer = False

    def feed(self, text: bytes) -> None:
        self.scanner.feed(text if text.isascii() else _to_ascii(text))
        while self.scanner.scan():
            line = self.model.line.whole()
            if self.model.discrete_line == self.model.line_number:
                self.discrete(f"a bound of type {line.split()[0].upper()}")
            elif self.is_comment(line):
                self.comments.take(line, at_top=not self.stage)
            elif self.ended:
                self.trailer(line)
            elif not self.marker(line):
                self.header(_without_sequence_number(line))

    def finish(self) -> Problem:
        if not self.ended:
            raise cut_short(self.source, self.model.line_number, "ENDATA")
        self.warn_of_lost_header()
        maximize = self.comments.maximizes() if self.maximize is None else self.maximize
        details = {"name": self.name, "maximize": maximize}
        return assemble(self.model, self.messages, self.objective, self.first, details)

    def refusal(self, cause: str, hint: str | None = None, word: str = "") -> InputError:
        line = self.model.line.whole()
        word = word or line.strip()
        first = line.find(word) + 1
        columns = first, first + len(word) - 1
        return error_at(self.source, "line", self.model.line_number, line, columns, cause, hint)

    def is_comment(self, line: str) -> bool:
        """Among data lines only `*` opens a comment, as a name may start with the other marks."""
        among_data = self.model.section or self.awaited or self.pending_error
        marks = ("*",) if among_data else ("*", "$", "#", "//", "/*")
        return line.lstrip().startswith(marks) or line.split()[:1] in ([], ["$"], ["#"])

    def warn_of_lost_header(self) -> None:
        """Without their header, the right-hand sides read as one more column."""
        last = self.last_column
        if last > 0 and "RHS" not in self.sections:
            name = self.model.columns.name(last)
            if _SET_NAME.fullmatch(name) or (name == "B" and isnan(self.model.cost[last])):
                text = "{} is read as a column; is the line RHS lost before it?"
                self.messages.warn(self.model.column_lines[last], text, name)

    def trailer(self, line: str) -> None:
        """Text after ENDATA is left out, unless it is more of a model."""
        word = line.split()[0]
        if line[:1] == word[:1] and word in _UNSUPPORTED:
            raise self.unsupported(word)
        if line.strip() == "ROWS":
            raise self.refusal("a second model follows ENDATA", "give each a file of its own")
        if not self.warned_of_trailer:
            self.warned_of_trailer = True
            self.messages.warn(self.model.line_number, "the text after ENDATA is left out")

    def unsupported(self, word: str) -> InputError:
        cause = f"the section {word.upper()} holds {_UNSUPPORTED[word.upper()]}"
        return self.refusal(cause, NOT_LINEAR, word)

    def marker(self, line: str) -> bool:
        words = line.upper().replace("'", " ").replace('"', " ").split()
        if self.model.section != layout.COLUMNS or "MARKER" not in words:
            return False
        if "INTORG" in words:
            self.discrete("the marker INTORG")
            self.model.marked = True
        elif "INTEND" in words:
            self.model.marked = False
        elif "SOSORG" in words:
            raise self.refusal("the marker SOSORG opens a special ordered set", NOT_LINEAR)
        else:
            return False
        return True

    def discrete(self, what: str) -> None:
        if not self.options.relax:
            raise self.refusal(f"{what} makes this an integer model", RELAX)
        if not self.relaxed:
            self.relaxed = True
            self.messages.note(self.model.line_number, RELAXED)

    def header(self, line: str) -> None:
        word, rest = (*line.split(None, 1), "", "")[:2]
        key, rest = word.upper(), rest.strip()
        self.first = self.first or self.model.line_number
        # A faulty data line may start with a keyword, as the name of a set for one.
        alone = not rest or rest.startswith(("$", "*"))
        opens = alone or line.startswith(word)
        if self.awaited:
            self.setting(self.awaited, line.strip())
        elif key in _UNSUPPORTED and opens:
            self.pending_error, self.model.section = self.unsupported(word), 0
            if _UNSUPPORTED[key] not in _MAY_BE_EMPTY:
                raise self.pending_error
        elif self.pending_error and not (opens and key in (*layout.SECTIONS, "ENDATA")):
            raise self.pending_error
        elif key == "NAME" and not self.stage:
            self.name = rest.removesuffix(" FREE").strip()
        elif key in (*_SENSE_HEADERS, "OBJNAME") and (alone or not self.stage or _sense(rest)):
            self.awaited, self.model.section = key, 0
            if not alone:
                self.setting(key, rest)
        elif key in layout.SECTIONS and (alone or (opens and self.is_captioned(key, rest))):
            self.enter(key, layout.SECTIONS[key])
        elif key == "ENDATA" and opens:
            self.enter(key, layout.BOUNDS)
            self.ended, self.model.section = True, 0
        else:
            raise self.error(line, word, alone)

    def is_captioned(self, key: str, rest: str) -> bool:
        """Whether this opens another section, with one word, such as its set's name, after it."""
        return layout.SECTIONS[key] != self.model.section and len(rest.split()) == 1

    def setting(self, key: str, value: str) -> None:
        self.awaited = ""
        if key == "OBJNAME":
            if self.stage > layout.ROWS:
                raise self.refusal("OBJNAME must come before COLUMNS")
            self.objective_name = value.partition(" $")[0].rstrip()
        elif sense := _sense(value):
            self.maximize = sense == "MAX"
        else:
            raise self.refusal(f"OBJSENSE must be MAX or MIN, not {quoted(value)}", word=value)

    def enter(self, key: str, section: int) -> None:
        due = {0: "ROWS", layout.ROWS: "COLUMNS"}.get(self.stage)
        if key != due and (due or section <= layout.COLUMNS):
            cause = f"{key} stands where {due} is due" if due else f"{key} comes a second time"
            raise self.refusal(cause, "the order is ROWS, COLUMNS, RHS, RANGES, BOUNDS, ENDATA")
        if self.stage == layout.ROWS:
            self.objective = self.objective_row()
            self.model.close_rows(self.objective, self.comments.free_rows, self.options.scratch)
        elif self.stage == layout.COLUMNS:
            self.last_column = self.model.columns.count - 1
            self.model.close_columns()
        self.stage = self.model.section = section
        # lp_solve writes the constant of the objective as it minimises it.
        self.model.adds_constant = self.comments.by_lp_solve and not self.maximize
        self.sections.add(key)
        self.pending_error = None

    def objective_row(self) -> int:
        if not self.objective_name:
            return self.model.row_types.find(b"n")
        row = self.model.rows.number_of(self.objective_name)
        if row < 0 or self.model.row_types[row] != ord("n"):
            cause = f"OBJNAME names {quoted(self.objective_name)}, but ROWS has no such N row"
            raise self.refusal(cause)
        return row

    def error(self, line: str, word: str, alone: bool) -> InputError:
        if not self.stage and re.fullmatch(r"(\s+\d+){8}\s*", line):
            cause = "this is Netlib's compressed form of MPS"
            return self.refusal(cause, "expand it with Netlib's program emps")
        if not self.model.section or (alone and line.startswith(word)):
            known = "NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA"
            return self.refusal(f"{quoted(word)} is no section", f"the sections are {known}", word)
        cause, text, columns = self.model.error()
        if not cause:
            hint = _FIXED if self.options.format == "fixed-mps" else None
            return self.refusal(_SHAPES[self.model.section], hint)
        if columns is None:
            return self.refusal(cause)
        cause = cause.format(quoted(text))
        return error_at(self.source, "line", self.model.line_number, line, columns, cause)


def _sense(text: str) -> str:
    """MAX or MIN if the text says so, before any remark; otherwise ""."""
    found = re.fullmatch(r"(MAX|MIN)(IMI[SZ]E|IMUM)?(\s+[$*].*)?", text.upper())
    return found[1] if found else ""


def _to_ascii(block: bytes) -> bytes:
    """Look-alike blanks, and look-alikes within numbers, as ASCII. Names keep their spelling."""
    text = block.decode(errors="replace")
    used = {mark: meaning for mark, meaning in LOOK_ALIKES.items() if mark in text}
    if not used:
        return block
    table = str.maketrans(used)

    def number(word: re.Match[str]) -> str:
        plain = word[0].translate(table)
        return plain if re.fullmatch(r"[-+]?[0-9.]+([DEde][-+]?[0-9]+)?", plain) else word[0]

    blanks = {ord(mark): meaning for mark, meaning in used.items() if not meaning.strip()}
    return re.sub(r"(?<!\S)[!-~]*+[^\0-~\s]\S*", number, text.translate(blanks)).encode()


def _without_sequence_number(line: str) -> str:
    card = line[: layout.SEQUENCE_COLUMN]
    numbered = len(line.rstrip()) <= layout.CARD_WIDTH and card.endswith("  ") and card.strip()
    return card if numbered else line
