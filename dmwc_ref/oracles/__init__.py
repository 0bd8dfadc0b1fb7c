"""Three exact solvers that share no search, bound or preprocessing."""
