"""A campaign's result for people and for programs. Whatever a solver printed stays text."""
