"""This package marks a whole class, by running the checker on each file that was handed in."""
