"""What is right about an instance."""
