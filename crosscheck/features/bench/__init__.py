"""``bench``: solvers are measured on fixed instances, with every answer checked."""
