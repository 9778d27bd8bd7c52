"""Tables of answers: finding their layout, and reading their cells."""
