"""This package checks a student's answer, by making each likely answer and comparing."""
