"""Run a solver so that whatever it does costs one question, and never the campaign."""
