"""What to ask a system under test, and whether its answer is right."""
