"""How the inner loops are declared, compiled and kept. Nothing here knows about reliability."""
