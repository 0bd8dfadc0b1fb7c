"""Gates: faults that no one answer shows, such as a slowdown, or too low a rate of success."""
