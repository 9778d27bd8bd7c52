"""Solving assignments. The engine knows nothing of students."""
