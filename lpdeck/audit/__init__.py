"""Old printouts: reading them, pairing them with decks, and judging them."""
