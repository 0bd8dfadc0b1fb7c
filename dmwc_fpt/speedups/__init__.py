"""What makes the algorithm quick, and is not in the paper. No answer depends on any of it."""
