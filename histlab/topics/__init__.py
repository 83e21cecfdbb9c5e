"""A folder for each page, with its views, steps, questions and code."""
