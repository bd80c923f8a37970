"""Models laid out in a spreadsheet: CSV and .xlsx in, CSV out."""
