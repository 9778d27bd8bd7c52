"""Judging submissions. Marking knows nothing of files or HTML."""
