"""Numbers, formulas and templates as pages show them."""
