"""Mutation analysis of the campaign, which makes the regression suite."""
