"""Tables of edges: from text or a workbook to rows of cells, and from those to a raw graph."""
