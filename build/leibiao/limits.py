"""Limits on input, all well above real use. docs/limits.md lists them."""

FILE_BYTES = 1 << 30
CELL_CHARACTERS = 100_000
COLUMNS = 1_000
HIERARCHY_DEPTH = 1_000
SYNTAX_NESTING = 200
NUMBER_CHARACTERS = 200
