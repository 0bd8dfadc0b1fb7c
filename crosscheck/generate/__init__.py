"""Where instances come from: seeded families, every small graph, and saved files."""
