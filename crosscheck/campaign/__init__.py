"""Many trials: their plan, their tally and their journal, on local cores or on Dask."""
