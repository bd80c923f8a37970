"""The reader of CPLEX LP format."""

from __future__ import annotations

from math import copysign, inf, isfinite
from typing import TYPE_CHECKING

from lpdeck.formats.conventions import (
    INFINITE,
    INFINITE_TO_ALL,
    NOT_LINEAR,
    RELATIONS,
    RELAX,
    RELAXED,
    TAKEN_AS_INFINITE,
)
from lpdeck.formats.lp.model import LpModel, Terms
from lpdeck.formats.lp.tokens import INFINITIES, SIGNS, Tokens, is_name, is_number
from lpdeck.text.remarks import Remarks, quoted

if TYPE_CHECKING:
    from lpdeck.errors import InputError
    from lpdeck.formats.options import ReadOptions
    from lpdeck.problem import Problem
    from lpdeck.text.source import Source

_MIRRORED = {"<": ">", ">": "<", "=": "="}
_NOT_LINEAR = {
    "[": "a quadratic term",
    "^": "a power",
    "*": "a product",
    "->": "an indicator constraint",
}


def read_lp(source: Source, options: ReadOptions) -> Problem:
    return _Parser(source, options).problem()


class _Parser:
    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.options = options
        self.tokens = Tokens(source)
        self.remarks = Remarks(source.name)
        self.model = LpModel(self.remarks)
        self.relaxed = False

    def problem(self) -> Problem:
        tokens = self.tokens
        first, sense = tokens.number, tokens.keyword()
        if sense not in ("maximize", "minimize"):
            mend = "this is CPLEX's LP format; lp_solve's, with `max:` and `;`, is not read"
            raise tokens.refusal("an LP file opens with Maximize or Minimize, and no colon", mend)
        tokens.take()
        self.label()
        self.model.cost, constant = self.expression()
        if not tokens.keyword():
            raise self.unexpected("+, - or Subject To")
        while tokens.keyword() != "end":
            self.section()
        self.trailer()
        if tokens.commented_constant:
            line, value = tokens.commented_constant
            text = "the constant {} is only a comment; to have it count, add it to the objective"
            self.remarks.warn(line, text, value)
        return self.model.problem(
            first,
            self.options.scratch,
            maximize=sense == "maximize",
            constant=constant,
            name=tokens.title,
        )

    def section(self) -> None:
        tokens = self.tokens
        section = tokens.keyword()
        if section == "other":
            raise tokens.refusal(f"the section {quoted(tokens.token)} is not read", NOT_LINEAR)
        if section in ("maximize", "minimize"):
            raise tokens.refusal("a second objective")
        tokens.take()
        if tokens.token == ":":
            tokens.take()
        while not tokens.keyword():
            if section == "rows":
                self.row()
            elif section == "bounds":
                self.bound()
            else:
                self.discrete(section)

    def trailer(self) -> None:
        tokens = self.tokens
        tokens.take()
        if tokens.token:
            self.remarks.warn(tokens.number, "the text after End is left out")
        while tokens.token:
            if tokens.opens_line and tokens.keyword() in ("rows", "bounds") and not tokens.ahead():
                raise tokens.refusal("more of a model follows End", "give each a file of its own")
            tokens.take()

    def unexpected(self, wanted: str, mend: str | None = None) -> InputError:
        token = self.tokens.token
        if token in _NOT_LINEAR:
            return self.tokens.refusal(f"'{token}' marks {_NOT_LINEAR[token]}", NOT_LINEAR)
        if not mend and (token == "." or is_number(token)):
            mend = "a name cannot start with a digit or a point; MPS can hold such names"
        return self.tokens.refusal(f"expected {wanted}, not {quoted(token)}", mend)

    def label(self) -> str:
        tokens = self.tokens
        if tokens.ahead() != ":" or tokens.keyword():
            return ""
        name = tokens.take()
        tokens.take()
        return name

    def at_variable(self, within_term: bool = False) -> bool:
        """A keyword that opens a line ends a sum, unless the line is an indented part of it."""
        tokens = self.tokens
        if not is_name(tokens.token) or tokens.ahead() == ":":
            return False
        section = (tokens.opens_line or " " in tokens.token) and tokens.keyword()
        if section in ("maximize", "minimize"):
            return tokens.is_indented
        if section in ("bounds", "general", "binary", "semi"):
            return within_term and tokens.is_indented
        return not section

    def variable(self) -> int:
        line = self.tokens.number
        return self.model.column(self.tokens.take(), line)

    def sign(self) -> float:
        sign = 1.0
        while self.tokens.token in SIGNS:
            sign *= SIGNS[self.tokens.take()]
        return sign

    def expression(self) -> tuple[Terms, float]:
        """A sum, which may be empty: its terms and its constant."""
        tokens = self.tokens
        terms: Terms = {}
        constant = 0.0
        more = tokens.token in SIGNS or is_number(tokens.token) or self.at_variable()
        while more:
            value = self.sign()
            number, line = tokens.token, tokens.number
            if numbered := is_number(number):
                value *= float(number)
                self.require_finite(value)
                tokens.take()
                if tokens.token == "*" and is_name(tokens.ahead()):
                    tokens.take()
            if self.at_variable(within_term=True):
                self.add_term(terms, value)
            elif numbered:
                constant += value
                self.require_finite(constant)
                self.model.constants.setdefault(number, line)
            else:
                raise self.unexpected("a number or a variable")
            more = tokens.token in SIGNS
        return terms, constant

    def require_finite(self, value: float) -> None:
        if not isfinite(value):
            raise self.tokens.refusal("a coefficient or constant is infinite")

    def add_term(self, terms: Terms, value: float) -> None:
        tokens = self.tokens
        if tokens.token.lower() in (*INFINITIES, "nan"):
            raise self.unexpected("a finite number or a variable")
        column = self.model.column(tokens.token, tokens.number)
        if column in terms:
            value += terms[column]
            self.require_finite(value)
            text = "{} comes twice in one sum; its coefficients are added up"
            self.remarks.note(tokens.number, text, tokens.token)
        terms[column] = value
        tokens.take()

    def relation(self, wanted: str = "<=, >= or =") -> str:
        if self.tokens.token not in RELATIONS:
            raise self.unexpected(wanted)
        return RELATIONS[self.tokens.take()]

    def limit_ahead(self) -> int:
        """How many words a signed number takes up here, or 0."""
        signed = self.tokens.token in SIGNS
        word = self.tokens.ahead(signed)
        return signed + 1 if is_number(word) or word.lower() in INFINITIES else 0

    def limit(self, relation: str | None) -> float:
        """A number that bounds what stands before `relation`; for None, what comes after it."""
        tokens = self.tokens
        sign = self.sign()
        if not is_number(tokens.token) and tokens.token.lower() not in INFINITIES:
            raise self.unexpected("a number", "variables belong on the left-hand side")
        value = sign * float(tokens.token)
        if abs(value) >= INFINITE:
            if abs(value) < INFINITE_TO_ALL:
                self.remarks.warn(tokens.number, TAKEN_AS_INFINITE, tokens.token)
            value = copysign(inf, value)
            relation = relation or _MIRRORED[RELATIONS.get(tokens.ahead(), "=")]
            if relation != ("<" if value > 0 else ">"):
                raise tokens.refusal("nothing can reach this infinite bound")
        tokens.take()
        return value

    def left_limit(self) -> dict[str, float]:
        """The `3 <=` before a sum or a variable, if any, keyed by the mirrored relation."""
        size = self.limit_ahead()
        if not size or self.tokens.ahead(size) not in RELATIONS:
            return {}
        value = self.limit(None)
        return {_MIRRORED[self.relation()]: value}

    def right_limit(self, limits: dict[str, float], wanted: str) -> None:
        if limits and self.tokens.token not in RELATIONS:
            return
        if limits and {*limits, RELATIONS[self.tokens.token]} != {"<", ">"}:
            raise self.tokens.refusal("a range needs <= twice or >= twice")
        relation = self.relation(wanted)
        limits[relation] = self.limit(relation)

    def row(self) -> None:
        tokens = self.tokens
        line = tokens.number
        name = self.label()
        limits = self.left_limit()
        size = self.limit_ahead()
        if limits and size and not tokens.ahead(size):  # two numbers, and no variable
            terms: Terms = {}
            ((relation, constant),) = limits.items()
            self.require_finite(constant)
            limits = {_MIRRORED[relation]: self.limit(_MIRRORED[relation])}
        else:
            terms, constant = self.expression()
            self.right_limit(limits, "+, -, <=, >= or =")
        if not (tokens.opens_line or tokens.ahead() == ":" or tokens.keyword()):
            mend = "the right-hand side is one number; variables belong on the left"
            raise self.unexpected("the end of the row", mend)
        lower = limits.get("=", limits.get(">", -inf)) - constant
        upper = limits.get("=", limits.get("<", inf)) - constant
        self.model.add_row(name, terms, lower, upper, line)

    def declared(self) -> int:
        """A variable in a section after the rows."""
        tokens = self.tokens
        if not is_name(tokens.token):
            raise self.unexpected("a variable")
        if tokens.token not in self.model.columns:
            text = "{} is in neither the objective nor a row; is it misspelt?"
            self.remarks.warn(tokens.number, text, tokens.token)
        return self.variable()

    def bound(self) -> None:
        limits = self.left_limit()
        column = self.declared()
        if not limits and self.tokens.token.lower() == "free":
            self.tokens.take()
            limits = {">": -inf, "<": inf}
        else:
            self.right_limit(limits, "<=, >=, = or free")
        for relation, value in limits.items():
            if relation != "<":
                self.model.lower[column] = value
            if relation != ">":
                self.model.upper[column] = value

    def discrete(self, section: str | None) -> None:
        tokens = self.tokens
        if not self.options.relax:
            kind = "a semi-continuous" if section == "semi" else "an integer"
            raise tokens.refusal(f"{quoted(tokens.token)} is {kind} variable", RELAX)
        if not self.relaxed:
            self.relaxed = True
            self.remarks.note(tokens.number, RELAXED)
        column = self.declared()
        if section == "binary":
            self.model.binary.append(column)
        elif section == "semi":
            self.model.semicontinuous.append(column)
