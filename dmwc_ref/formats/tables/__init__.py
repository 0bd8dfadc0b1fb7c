"""Rows of fields say little about themselves. This finds out what they mean, or asks."""
