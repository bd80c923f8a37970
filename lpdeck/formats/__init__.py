"""Text in and out: cards, fields, decks, MPS, LP, printouts and JSON. No simplex."""
