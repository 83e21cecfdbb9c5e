"""This package repeats each step of a student's program: decode, make grey, process and save."""
