"""The lines that the Code panel's programs share. The tests run every program."""
