"""Other programs' extensions of the LP format: read if unambiguous, or else refused by name."""

import re

from lpdeck.errors import InputError
from lpdeck.formats.common.conventions import NOT_LINEAR
from lpdeck.formats.lp.kinds import NUMBER
from lpdeck.formats.lp.model import LpModel
from lpdeck.formats.lp.tokens import Tokenizer
from lpdeck.text.messages import LineMessages, quoted

LP_SOLVE = (
    "this is CPLEX's LP format; lp_solve's, with `max:` and `;`, is not read, "
    "but `lp_solve FILE -wfmps OUT.mps` converts it"
)
_NOT_LINEAR = {
    "[": "a quadratic term",
    "^": "a power",
    "*": "a product",
    "->": "an indicator constraint",
}
# `S1::`, or a label and then a variable with its weight.
_SOS = re.compile(r"(?i)\bs[12]\s*::|^\s*\w+\s*:\s*[^\s:]+\s*:\s*\d|^\s*sos[12]\s*$")
_NUMBER = re.compile(r"(?i)[-+]?((\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf|infinity)")


def unexpected(tokens: Tokenizer, wanted: str, hint: str | None = None) -> InputError:
    word, code = tokens.word(), tokens.code()
    if _SOS.search(code):
        return tokens.refusal("this is a special ordered set (SOS)", NOT_LINEAR)
    if word in _NOT_LINEAR:
        return tokens.refusal(f"'{word}' marks {_NOT_LINEAR[word]}", NOT_LINEAR)
    if word == ";":
        hint = LP_SOLVE
    elif not hint and (word == "." or tokens.kind == NUMBER):
        hint = "a name cannot start with a digit or a point; MPS can hold such names"
    return tokens.refusal(f"expected {wanted}, not {quoted(word)}", hint)


def bound_opens_with_name(tokens: Tokenizer, model: LpModel, messages: LineMessages) -> bool:
    """For a bound by HiGHS that opens with a digit or a point, as its names may.

    HiGHS writes `x free`, `x = v`, `x <= u`, `l <= x` or `l <= x <= u`, each on a line.
    """
    words = tokens.code().split()
    if len(words) not in (2, 3) or not tokens.opens_line:
        return False
    if len(words) == 2:
        return words[1].lower() == "free"
    left, relation, right = words
    if not _NUMBER.fullmatch(right):
        return False
    if not _NUMBER.fullmatch(left) or relation != "<=" or right[0] not in "0123456789.":
        return True
    known = [name for name in (left, right) if model.columns.number_of(name) >= 0]
    if len(known) != 1:
        cause = f"either of {quoted(left)} and {quoted(right)} may be the variable here"
        raise tokens.refusal(cause, "have HiGHS write MPS instead")
    text = "of the two numbers in this bound, {} is taken for the name, as a sum has it"
    messages.warn(tokens.line_number, text, known[0])
    return known[0] == left
