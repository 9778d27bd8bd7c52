"""All that `grade` writes."""
