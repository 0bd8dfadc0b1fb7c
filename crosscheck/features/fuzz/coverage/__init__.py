"""Which of a solver's code ran: for a Python function, and for a program built with --cflags."""
