"""Lessons as the data that the board draws."""
