"""The questions, the ruling on an answer, and the way from a wrong one to a tiny finding."""
