"""All that `key` writes."""
