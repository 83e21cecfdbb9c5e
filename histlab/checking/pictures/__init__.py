"""Checking a picture that a student's program made."""
