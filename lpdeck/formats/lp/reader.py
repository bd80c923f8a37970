"""The reader of CPLEX LP format. It handles sections, and `statements` parses their contents."""

from lpdeck.formats.common.conventions import NOT_LINEAR, RELAX, RELAXED
from lpdeck.formats.lp import words
from lpdeck.formats.lp.assembly import assemble
from lpdeck.formats.lp.dialects import LP_SOLVE, unexpected
from lpdeck.formats.lp.model import LpModel
from lpdeck.formats.lp.statements import StatementParser
from lpdeck.formats.lp.tokens import Tokenizer
from lpdeck.formats.options import ReadOptions
from lpdeck.problem import Problem
from lpdeck.text.messages import LineMessages, quoted
from lpdeck.text.source import Source

_SENSES = (words.MAXIMIZE, words.MINIMIZE)


def read_lp(source: Source, options: ReadOptions) -> Problem:
    return _Reader(source, options).problem()


class _Reader:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.options = options
        self.tokens = Tokenizer(source)
        self.messages = LineMessages(source.name)
        self.model = LpModel(options.scratch)
        self.statements = StatementParser(self.tokens, self.model, self.messages)
        self.relaxed = False

    def problem(self) -> Problem:
        tokens, source_text = self.tokens, self.tokens.source_text
        first, sense = tokens.line_number, tokens.keyword()
        if sense not in _SENSES:
            cause = "an LP file opens with Maximize or Minimize, and no colon"
            raise tokens.refusal(cause, LP_SOLVE)
        tokens.advance()
        constant = self.statements.objective()
        if not tokens.keyword():
            raise unexpected(tokens, "+, - or Subject To")
        while tokens.keyword() != words.END:
            self.section()
        self.trailer()
        if source_text.commented_constant:
            line, value = source_text.commented_constant
            text = "the constant {} is only a comment; to have it count, add it to the objective"
            self.messages.warn(line, text, value)
        maximize = sense == words.MAXIMIZE
        return assemble(
            self.model,
            self.messages,
            first,
            maximize=maximize,
            constant=constant,
            name=source_text.title,
        )

    def section(self) -> None:
        tokens = self.tokens
        section, title = tokens.keyword(), quoted(tokens.word())
        if section == words.UNSUPPORTED:
            raise tokens.refusal(f"the section {title} is not read", NOT_LINEAR)
        if section in _SENSES:
            raise tokens.refusal("a second objective")
        if section == words.SOS:
            error = tokens.refusal(f"the section {title} holds special ordered sets", NOT_LINEAR)
            tokens.advance()
            if not tokens.keyword():
                raise error
            return
        tokens.advance()
        if tokens.kind == words.COLON:
            tokens.advance()
        if section == words.ROWS:
            self.statements.rows()
        elif section == words.BOUNDS:
            self.statements.bounds()
        while not tokens.keyword():
            self.discrete(section)

    def discrete(self, section: int) -> None:
        tokens = self.tokens
        if not self.options.relax:
            kind = "a semi-continuous" if section == words.SEMI else "an integer"
            raise tokens.refusal(f"{quoted(tokens.word())} is {kind} variable", RELAX)
        if not self.relaxed:
            self.relaxed = True
            self.messages.note(tokens.line_number, RELAXED)
        column = self.statements.declared()
        if section == words.BINARY:
            self.model.binary.append(column)
        elif section == words.SEMI:
            self.model.semicontinuous.append(column)

    def trailer(self) -> None:
        tokens = self.tokens
        tokens.advance()
        if tokens.kind != words.NOTHING:
            self.messages.warn(tokens.line_number, "the text after End is left out")
        while tokens.kind != words.NOTHING:
            alone = tokens.opens_line and tokens.peek(1) == words.NOTHING
            if alone and tokens.keyword() in (words.ROWS, words.BOUNDS):
                raise tokens.refusal("more of a model follows End", "give each a file of its own")
            tokens.advance()
