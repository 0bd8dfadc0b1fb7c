"""Proofs that nothing cheaper exists: ``prover`` writes them, and only ``checker`` is trusted."""
