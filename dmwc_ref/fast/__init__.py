"""``solve``, and the methods behind it. ``routes.py`` chooses among them."""
