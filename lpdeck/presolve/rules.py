"""The number of each reduction, for the postsolve stack and for enabling one at a time."""

REDUNDANT_ROW, SINGLETON_ROW, FORCING_ROW, DUPLICATE_ROW, TIGHT_ROW, DOUBLETON = range(6)
FIXED_COLUMN, DOMINATED_COLUMN, FORCING_COLUMN, FREE_COLUMN, SLACK_COLUMN = range(6, 11)
DUPLICATE_COLUMN, REDUNDANT_BOUND = range(11, 13)
