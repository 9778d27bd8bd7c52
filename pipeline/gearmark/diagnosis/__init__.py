"""Saying why a value is wrong, and finding signs of copying."""
