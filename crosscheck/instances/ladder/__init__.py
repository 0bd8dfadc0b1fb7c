"""Instances of any size whose optimum is known: small hard cores, joined and padded."""
