"""Checking a look-up table: is it right, and if not, which mistake gave it?"""
