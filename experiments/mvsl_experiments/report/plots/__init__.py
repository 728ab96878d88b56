"""Figures. Each kind is drawn on a `sheet.Sheet` from readings, and knows nothing of cells."""
