"""The questions, the check of an answer, and the way from a wrong one to a tiny finding."""
