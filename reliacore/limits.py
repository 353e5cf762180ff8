"""How large an input may be. Each limit stands well above real use."""

MAX_FILE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000  # A workbook is a compressed archive.
MAX_WORKBOOK_CELLS = 1_200_000  # In the sheets that are read: what can be read in seconds.
MAX_COLUMNS = 200
MAX_ELEMENTS = 200_000  # Nodes and edges, or rows, in a file of another program.
MAX_COMPONENTS = 50_000
MAX_GATES = 100_000
MAX_SETS = 200_000
MAX_CAUSE_STEPS = 2_000_000  # From each cause to all that it fails, directly or through others.
MAX_NESTING = 100
