"""What the comments of an MPS file tell: who wrote it, its sense, and its free rows."""

import re

from lpdeck.formats.common.conventions import FREE_ROWS_COMMENT
from lpdeck.formats.mps.layout import BOUNDS, COLUMNS
from lpdeck.formats.mps.model import MpsModel
from lpdeck.text.messages import LineMessages


class Comments:
    def __init__(self, model: MpsModel, messages: LineMessages) -> None:
        self.model, self.messages = model, messages
        self.by_lp_solve = self.free_rows = False
        self.maximum = 0  # the line on which PuLP says so
        self.negated_maximum = 0  # the line on which lp_solve does

    def take(self, line: str, at_top: bool) -> None:
        text = "".join(line.upper().split())
        if not at_top:
            if COLUMNS <= self.model.section < BOUNDS and self.is_like_entry(line):
                template = "this line is taken for a comment; if {} is a name, the rest has a fault"
                self.messages.warn(self.model.line_number, template, line.split()[0])
        elif text.startswith("*SENSE:MAX"):
            self.maximum = self.model.line_number
        elif text.startswith("*<METACREATOR='LP_SOLVE"):
            self.by_lp_solve = True
        elif text.startswith("*<METAORIGSENSE='MAX'"):
            self.negated_maximum = self.model.line_number
        elif line.rstrip() == FREE_ROWS_COMMENT:
            self.free_rows = True

    def is_like_entry(self, line: str) -> bool:
        """Whether an indented comment may be a faulty data line whose first name starts with *."""
        found = re.fullmatch(r"\s+\*+[^\s*]\S*\s+(\S+)((?:\s+\S+){0,4})\s*", line)
        if not found:
            return False
        has_value = re.match(r"\s+[-+]?\.?\d", found[2])
        return bool(has_value) or self.model.rows.number_of(found[1]) >= 0

    def maximizes(self) -> bool:
        """The sense by the comments, for a file without OBJSENSE."""
        if self.negated_maximum:
            text = "lp_solve has negated the objective: the model's maximum is minus this minimum"
            self.messages.note(self.negated_maximum, text)
        if self.maximum:
            text = "the sense is taken from this comment and the objective maximised"
            advice = "most readers would minimise, so add OBJSENSE MAX"
            self.messages.warn(self.maximum, f"{text}; {advice}")
        return bool(self.maximum)
