"""A feature is one folder: its options, its state, and its part of a verdict and a report."""
