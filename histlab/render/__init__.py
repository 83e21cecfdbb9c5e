"""Lessons drawn: for the board, the report, the offline file and notebooks."""
