"""FORMATs compiled for the scanner: each is a linked list of cards that ends in a loop."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise

from lpdeck.formats.deck.card_format import CardFields, card_format
from lpdeck.memory.native import Arena


class Layout:
    """The fields of one card. `blanks` applies to those for which the FORMAT has no BZ or BN."""

    def __init__(self, card: CardFields, blanks: str) -> None:
        self.arena = Arena()
        self.count, self.ends_read = len(card.fields), card.ends_read
        self.following, self.described = self, card
        self.label_end = max((label.last for label in card.labels), default=0)
        self.extent = 0
        self.first = self.arena.integers(self.count)
        self.last = self.arena.integers(self.count)
        self.integer = self.arena.integers(self.count)
        self.decimals = self.arena.integers(self.count)
        self.scale = self.arena.integers(self.count)
        self.plain = self.arena.integers(self.count)  # a real field with no scale factor
        self.zeros = self.arena.integers(self.count)  # blanks are zeros
        self.blanks_auto = self.arena.integers(self.count)  # no FORMAT or flag defines blanks
        for k, field in enumerate(card.fields):
            self.first[k] = field.first
            self.last[k] = self.extent = field.first + field.width
            self.integer[k] = field.kind == "I"
            self.decimals[k] = field.decimals
            self.scale[k] = 0 if self.integer[k] else field.scale
            self.plain[k] = not self.integer[k] and not field.scale
            self.zeros[k] = (field.blanks or blanks) == "zero"
            self.blanks_auto[k] = (field.blanks or blanks) == "auto"

    def ends(self) -> list[int]:
        """The last column of each field."""
        return [self.last[k] for k in range(self.count)]

    def is_last(self, count: int, due: int) -> bool:
        """Whether a READ with `due` values to go ends here, after taking `count` of them.

        With none to go it still follows each / up to the next field or colon.
        """
        return count == due and (count < self.count or self.ends_read)

    def cards(self, due: int) -> int:
        """How many cards a READ of `due` values takes from this one on."""
        layout, cards = self, 1
        met: dict[Layout, tuple[int, int]] = {}
        while not layout.is_last(min(layout.count, due), due):
            if layout in met and due:  # whole rounds of the loop are counted, not walked
                values, length = met[layout][0] - due, cards - met[layout][1]
                rounds = (due - 1) // values
                return cards - 1 + rounds * length + layout.cards(due - rounds * values)
            met[layout] = due, cards
            due -= min(layout.count, due)
            layout, cards = layout.following, cards + 1
        return cards


class Layouts:
    """The first `Layout` of each of the four FORMATs, and their extremes. Immutable, so cached."""

    def __init__(self, formats: tuple[tuple[str, str], ...], blanks: str) -> None:
        parts = [card_format(part, text) for part, text in formats]
        starts = []
        for opening, repeated in parts:
            chain = [Layout(card, blanks) for card in (*opening, *repeated)]
            for layout, following in pairwise([*chain, chain[len(opening)]]):
                layout.following = following
            starts.append(chain[0])
        self.header, self.variable, self.row, self.matrix = starts
        cards = [
            card.fields for part in parts for card in part.opening + part.repeated if card.fields
        ]
        self.header_values = sum(len(card.fields) for card in parts[0].opening)
        self.most_fields = max(3, *map(len, cards))
        self.has_labels = any(card.labels for part in parts for card in part.opening)
        self.skip_column_1 = any(fields[0].first for fields in cards)
        self.extent = max(field.first + field.width for fields in cards for field in fields)


layouts_of = lru_cache(maxsize=16)(Layouts)
