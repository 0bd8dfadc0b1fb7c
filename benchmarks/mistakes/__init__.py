"""A realistic solver, and subtle mistakes to put into it. The search is tuned on them."""
