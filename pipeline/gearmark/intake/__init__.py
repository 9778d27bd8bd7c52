"""Turning the files that students hand in into submissions."""
