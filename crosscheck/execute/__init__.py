"""Who is under test, and how they are asked. Whatever one does costs a question, not the run."""
