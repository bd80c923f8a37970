"""The statements of an LP file: the objective, rows, bounds and lists of variables."""

from math import copysign, inf, nan

from lpdeck.formats.common.conventions import INFINITE, INFINITE_TO_ALL, TAKEN_AS_INFINITE
from lpdeck.formats.lp.dialects import bound_opens_with_name, unexpected
from lpdeck.formats.lp.kinds import COLON, NAME, NOTHING, NUMBER, RELATION, SIGN, TIMES
from lpdeck.formats.lp.model import LpModel
from lpdeck.formats.lp.tokens import Tokenizer
from lpdeck.formats.lp.words import BOUNDS, FREE, INFINITY, MAXIMIZE, MINIMIZE, NOT_A_NUMBER, SEMI
from lpdeck.text.messages import LineMessages

MINUS, LESS, GREATER, EQUAL = b"-<>="  # the meanings of a sign and of the relations
MAX_TERMS = 10_000_000


class StatementParser:
    """Each method reads on from the current word. `lower` and `upper` are NaN until stated."""

    def __init__(self, tokens: Tokenizer, model: LpModel, messages: LineMessages) -> None:
        self.tokens, self.model, self.messages = tokens, model, messages
        self.lower = self.upper = nan

    def objective(self) -> float:
        """Parse the objective, and return its constant."""
        self.label()
        constant = self.expression()
        self.model.end_objective()
        return constant

    def rows(self) -> None:
        while not self.tokens.keyword():
            self.row()

    def bounds(self) -> None:
        while not self.tokens.keyword():
            self.bound()

    def label(self) -> str:
        tokens = self.tokens
        if tokens.is_highs_label():
            tokens.extend_to_name()
        if tokens.peek(1) != COLON or tokens.keyword():
            return ""
        name = tokens.word()
        tokens.advance()
        tokens.advance()
        return name

    def at_variable(self, within_term: bool) -> bool:
        """Whether the word is a variable. A keyword that opens a line is one only if indented."""
        tokens = self.tokens
        if tokens.kind != NAME or tokens.peek(1) == COLON:
            return False
        if not tokens.meaning or not (tokens.opens_line or tokens.is_phrase()):
            return True
        section = tokens.keyword()
        if section in (MAXIMIZE, MINIMIZE):
            return tokens.is_indented()
        if BOUNDS <= section <= SEMI:
            return within_term and tokens.is_indented()
        return not section

    def find(self) -> int:
        tokens = self.tokens
        return self.model.columns.find(tokens.text, tokens.start[tokens.at], tokens.end[tokens.at])

    def add_column(self) -> int:
        tokens = self.tokens
        start, end = tokens.start[tokens.at], tokens.end[tokens.at]
        return self.model.new_column(tokens.text, start, end, tokens.line_number)

    def sign(self) -> float:
        sign = 1.0
        while self.tokens.kind == SIGN:
            if self.tokens.meaning == MINUS:
                sign = -sign
            self.tokens.advance()
        return sign

    def expression(self) -> float:
        """A sum, which may be empty. Its terms go to the model, and its constant is returned."""
        tokens = self.tokens
        constant, terms, repeated = 0.0, 0, False
        more = tokens.kind in (SIGN, NUMBER) or self.at_variable(False)
        while more:
            terms += 1
            if terms > MAX_TERMS:
                cause = f"the sum has more than {MAX_TERMS:,} terms"
                raise tokens.refusal(cause, "MPS has no such limit")
            value = self.sign()
            numbered = tokens.kind == NUMBER
            text, start, end = tokens.text, tokens.start[tokens.at], tokens.end[tokens.at]
            line = tokens.line_number
            if numbered:
                value *= self.coefficient()
            if self.at_variable(True):
                repeated = self.term(value, repeated)
            elif numbered:
                constant += value
                self.require_finite(constant)
                self.model.constants.setdefault(text[start:end].decode(), line)
            else:
                raise unexpected(tokens, "a number or a variable")
            more = tokens.kind == SIGN
        return constant

    def coefficient(self) -> float:
        tokens = self.tokens
        value = tokens.value()
        self.require_finite(value)
        tokens.advance()
        if tokens.kind == TIMES and tokens.peek(1) == NAME:
            tokens.advance()
        elif tokens.is_highs_name():
            tokens.extend_to_name()
        return value

    def term(self, value: float, repeated: bool) -> bool:
        """Add a term. Returns `repeated`, set once any variable has come twice in the sum."""
        tokens = self.tokens
        if tokens.meaning in (INFINITY, NOT_A_NUMBER):
            raise unexpected(tokens, "a finite number or a variable")
        column = self.find()
        if column < 0:
            column = self.add_column()
        if not self.model.add_term(column, value):
            self.require_finite(self.model.coefficient(column))
            if not repeated:
                text = "{} comes twice in one sum; its coefficients are added up"
                self.messages.note(tokens.line_number, text, tokens.word())
            repeated = True
        tokens.advance()
        return repeated

    def require_finite(self, value: float) -> None:
        if not abs(value) < inf:
            raise self.tokens.refusal("a coefficient or constant is infinite")

    def is_limit(self, count: int) -> bool:
        return self.tokens.peek(count) == NUMBER or self.tokens.peek_meaning(count) == INFINITY

    def after_limit(self) -> int:
        """The kind of word that follows, if a signed number stands here; otherwise -1."""
        size = 1 if self.tokens.kind == SIGN else 0
        return self.tokens.peek(size + 1) if self.is_limit(size) else -1

    def limit(self, relation: int) -> None:
        """A number, as the limit of what stands before `relation`."""
        tokens = self.tokens
        sign = self.sign()
        if not self.is_limit(0):
            raise unexpected(tokens, "a number", "variables belong on the left-hand side")
        value = sign * tokens.value()
        if abs(value) >= INFINITE:
            if abs(value) < INFINITE_TO_ALL:
                self.messages.warn(tokens.line_number, TAKEN_AS_INFINITE, tokens.word())
            value = copysign(inf, value)
            if relation != (LESS if value > 0 else GREATER):
                raise tokens.refusal("nothing can reach this infinite bound")
        if relation != LESS:
            self.lower = value
        if relation != GREATER:
            self.upper = value
        tokens.advance()

    def left_limit(self) -> int:
        """The `3 <=` before a sum or a variable. Returns the mirrored relation, or 0 for none."""
        self.lower = self.upper = nan
        if self.after_limit() != RELATION:
            return 0
        relation = mirrored(self.tokens.peek_meaning(2 if self.tokens.kind == SIGN else 1))
        self.limit(relation)
        self.tokens.advance()
        return relation

    def right_limit(self, left: int, wanted: str) -> None:
        tokens = self.tokens
        if tokens.kind != RELATION:
            if left:
                return
            raise unexpected(tokens, wanted)
        relation = tokens.meaning
        if left and (left == EQUAL or relation != mirrored(left)):
            raise tokens.refusal("a range needs <= twice or >= twice")
        tokens.advance()
        self.limit(relation)

    def row(self) -> None:
        tokens = self.tokens
        line = tokens.line_number
        label = self.label()
        left = self.left_limit()
        if left and self.after_limit() == NOTHING:  # two numbers, and no variable
            constant = self.upper if left == LESS else self.lower
            self.require_finite(constant)
            self.lower = self.upper = nan
            self.limit(mirrored(left))
        else:
            constant = self.expression()
            self.right_limit(left, "+, -, <=, >= or =")
        if not (tokens.opens_line or tokens.peek(1) == COLON or tokens.keyword()):
            hint = "the right-hand side is one number; variables belong on the left"
            raise unexpected(tokens, "the end of the row", hint)
        lower = self.lower - constant if self.lower == self.lower else -inf
        upper = self.upper - constant if self.upper == self.upper else inf
        if self.lower < constant and not label:
            self.model.note_if_like_bound(line)
        self.model.end_row(label, lower, upper, line)

    def declared(self) -> int:
        """Parse a variable's name in a section after the rows, and return its column."""
        tokens = self.tokens
        if tokens.is_highs_name():
            tokens.extend_to_name()
        if tokens.kind != NAME:
            raise unexpected(tokens, "a variable")
        column = self.find()
        if column < 0:
            text = "{} is in neither the objective nor a row; is it misspelt?"
            self.messages.warn(tokens.line_number, text, tokens.word())
            column = self.add_column()
        tokens.advance()
        return column

    def bound(self) -> None:
        tokens = self.tokens
        if tokens.is_highs_name() and bound_opens_with_name(tokens, self.model, self.messages):
            tokens.extend_to_name()
        left = self.left_limit()
        column = self.declared()
        if not left and tokens.meaning == FREE:
            tokens.advance()
            self.lower, self.upper = -inf, inf
        else:
            self.right_limit(left, "<=, >=, = or free")
        if self.lower == self.lower:
            self.model.lower[column] = self.lower
        if self.upper == self.upper:
            self.model.upper[column] = self.upper


def mirrored(relation: int) -> int:
    return EQUAL if relation == EQUAL else LESS + GREATER - relation
