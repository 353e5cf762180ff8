"""How large an input may be. Each limit stands well above real use."""

MAX_FILE_BYTES = 20_000_000
MAX_COMPONENTS = 50_000
MAX_NESTING = 100
