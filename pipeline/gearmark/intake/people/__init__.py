"""The group, and whose work a file is."""
