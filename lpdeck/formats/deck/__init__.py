"""The reader of card decks.

A compiled `Scanner` reads one deck in one way (a `Reading`) and lists what it finds amiss. A clean
deck needs nothing more. For any other, `choice` tries the other readings on the same cards, which
the `Tape` keeps, and `messages` words the outcome. `doubts` judges a valid deck as a whole.

`card_format` fits each FORMAT to its part of the deck, and `layout` compiles it. fortranformat only
parses them: its reader is slow, and wrong under BZ, so `fixed` and `number` read the fields.
"""
