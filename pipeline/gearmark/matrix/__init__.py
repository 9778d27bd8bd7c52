"""Expanding variant tables into assignments."""
