"""``--scheduler``: the pool's other form, on the workers of a Dask cluster."""
