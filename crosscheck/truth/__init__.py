"""What is right about an instance. The oracles run in a sandbox of their own."""
