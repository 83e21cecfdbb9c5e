"""Marking a whole class: the checker, run on each file that was handed in."""
