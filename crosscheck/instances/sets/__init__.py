"""The named sets of ``bench``. A released set never changes, so nothing here is shared."""
