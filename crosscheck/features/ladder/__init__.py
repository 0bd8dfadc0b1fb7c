"""``ladder``: ever larger instances, whose optima are known by construction."""
