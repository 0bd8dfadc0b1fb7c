"""What the commands do, from a user's choices to a report. It neither parses nor prints."""
