"""Coverage-guided fuzzing: it mutates instances, and keeps those that reach new code."""
