"""Gearmark: a batch grader for mechanical-engineering coursework."""
