"""Deciding whether a student's answer is right, by making each likely answer and comparing."""
