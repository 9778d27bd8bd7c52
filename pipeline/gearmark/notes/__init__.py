"""Explanatory notes: readers -> chains of equalities -> the arithmetic check and a course's values."""
