"""Many trials: the loop that runs them on local cores or on Dask, its journal, and the verdict."""
