"""Homework with no server: one file for the class, a key, and the scoring of answer files."""
