"""This package checks a look-up table, and names the mistake that gives a wrong one."""
