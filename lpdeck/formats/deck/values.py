"""What a card's values mean: they are checked as variables, rows or coefficients, and stored."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lpdeck.formats.deck.card import Card
    from lpdeck.formats.deck.store import Store


class Values:
    """Takes the first `count` of `card.values`. A variable or a row may go on to the next card."""

    def __init__(self, card: Card, store: Store) -> None:
        self.card, self.store = card, store
        self.code = self.cost = self.low = 0.0  # of the variable or row in hand
        self.has_gap = False  # its IXTYPE is blank, or a bound that counts
        self.place = 0  # how far the card with its code is from the header

    def variables(self, count: int, place: int, readable: bool) -> None:
        card = self.card
        for k in range(count):
            role, value = (card.item + k) % 4, card.values[k]
            if role == 0:
                self.code, self.place = value, place
                self.has_gap = value == 0.0 and card.is_gap(k)
                if not 0.0 <= value <= 3.0:
                    card.flag_field("bad_ixtype", k, 0.0)
            elif role == 1:
                self.cost = value
                if self.has_gap and value != 0.0 and readable:
                    card.flag_field("blank_ixtype", k, 0.0)
            elif role == 2:
                self.low = value
            else:
                self.store.add_variable(self.code, self.cost, self.low, value, self.place)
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
            self.has_gap = self.has_gap or card.is_gap(k)
            if upper and self.has_gap and self.cost != 0.0:
                card.flag("blank_bound", k, card.first[max(k - 1, 0)], card.last[k], self.cost, 0.0)

    def rows(self, count: int, place: int) -> None:
        card = self.card
        for k in range(count):
            if card.is_code(k):
                self.code, self.place = card.values[k], place
                if self.code != 0.0 and self.code != 2.0:
                    card.flag_field("bad_ineq", k, 0.0)
            else:
                self.store.add_row(self.code, card.values[k], self.place)

    def coefficients(self, count: int) -> None:
        card = self.card
        for k in range(count):
            if card.values[k] != 0.0:
                self.store.add_entry(card.item + k, card.values[k])
