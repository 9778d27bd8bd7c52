"""The one place that states Gearmark's version."""

__version__ = "0.2.0"
