"""Typed and pasted text, from characters to cells to rows of exact numbers."""
