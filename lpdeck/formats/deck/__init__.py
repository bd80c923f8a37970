"""The reader of card decks.

A compiled `Scanner` reads one deck in one way (a `Reading`) and lists what it finds amiss. A clean
deck needs nothing more. For any other, `choice` tries the other readings on the same cards, which
the `Tape` keeps, and `messages` words the outcome.
"""
