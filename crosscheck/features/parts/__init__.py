"""The building blocks that can be put under test, each a system under test of its own."""
