"""Checks of this suite and of the paper: planted faults, and the lemmas by brute force."""
