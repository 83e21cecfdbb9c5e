"""The code that the Code panel and the solved labs share. The tests run every program."""
