"""One module per command: each ties the stages together and is what a script calls."""
