"""How large a table may be. Each limit is far above real use, and is checked before the work."""

TABLE_BYTES = 25_000_000
UNZIPPED_BYTES = 100_000_000
ROWS = 250_000
COLUMNS = 200
