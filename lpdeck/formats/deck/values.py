"""Check a card's values as variables, rows or coefficients, and pass them to the builder."""

from lpdeck.formats.deck.builder import ProblemBuilder
from lpdeck.formats.deck.card import Card


class ValueChecker:
    """Takes the first `count` of `card.values`. A variable or a row may go on to the next card."""

    def __init__(self, card: Card, builder: ProblemBuilder) -> None:
        self.card, self.builder = card, builder
        self.code = self.cost = self.low = 0.0  # of the current variable or row
        self.has_blank = False  # its IXTYPE is blank, or a bound in force is
        self.card_offset = 0  # how far the card with its code is from the header

    def variables(self, count: int, card_offset: int, readable: bool) -> None:
        card = self.card
        for k in range(count):
            role, value = (card.item + k) % 4, card.values[k]
            if role == 0:
                self.code, self.card_offset = value, card_offset
                self.has_blank = value == 0.0 and card.is_blank(k)
                if not 0.0 <= value <= 3.0:
                    card.flag_field("bad_ixtype", k, 0.0)
            elif role == 1:
                self.cost = value
                if self.has_blank and value != 0.0 and readable:
                    card.flag_field("blank_ixtype", k, 0.0)
            elif role == 2:
                self.low = value
            else:
                self.builder.add_variable(self.code, self.cost, self.low, value, self.card_offset)
            if role >= 2 and readable and 0.0 <= self.code <= 3.0:
                self._check_bound(k, count, role == 3)

    def _check_bound(self, k: int, count: int, upper: bool) -> None:
        """Field k is XUP or XLOW."""
        card = self.card
        value = card.values[k]
        if self.code != 1.0:
            if value != 0.0 and (upper or k == count - 1 or card.values[k + 1] == 0.0):
                card.flag_field("ignored_bound", k, self.code)
        elif upper and self.low > value:
            card.flag(
                "crossed_bounds", k - 1, card.first[max(k - 1, 0)], card.last[k], self.low, value
            )
        elif value == 0.0 and not (upper and self.low != 0.0):
            self.has_blank = self.has_blank or card.is_blank(k)
            if upper and self.has_blank and self.cost != 0.0:
                card.flag("blank_bound", k, card.first[max(k - 1, 0)], card.last[k], self.cost, 0.0)

    def rows(self, count: int, card_offset: int) -> None:
        card = self.card
        for k in range(count):
            if card.is_code(k):
                self.code, self.card_offset = card.values[k], card_offset
                if self.code != 0.0 and self.code != 2.0:
                    card.flag_field("bad_ineq", k, 0.0)
            else:
                self.builder.add_row(self.code, card.values[k], self.card_offset)

    def coefficients(self, count: int) -> None:
        card = self.card
        unbroken, item, values = card.unbroken, card.item, card.values
        for k in range(count):
            if values[k] != 0.0 and unbroken:
                self.builder.add_unbroken(item + k, values[k])
            elif values[k] != 0.0:
                self.builder.add_entry(item + k, values[k])
