"""A different sheet for each student, and a key."""
