"""Loading and validating courses and rules files."""
