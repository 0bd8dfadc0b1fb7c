"""What is right about an instance. All of it runs in a sandbox of its own."""
