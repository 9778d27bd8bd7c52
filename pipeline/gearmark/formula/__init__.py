"""The formula language: parsing, the function library and evaluation on arrays."""
