"""One loop over a pool of workers: one filter in, one record out, and the verdict on that."""
