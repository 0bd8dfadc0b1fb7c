"""The building blocks that can be put on trial, each a subject of its own."""
