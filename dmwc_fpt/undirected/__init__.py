"""Step 7 of Algorithm 1, undirected multiway cut: ``by_separators`` in 4^p, ``by_lp`` in 2^p."""
