"""This package checks a picture that a student's program made."""
