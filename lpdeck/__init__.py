"""A linear-programming solver for card decks, MPS and LP files."""
