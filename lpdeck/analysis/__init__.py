"""What can be said of an answer: its verification, ranges and conflicts."""
