"""Two runs side by side: `matching` finds the cells that they share, and `page` writes them."""
