"""The steps of students' programs, each done again here: reading, grey, method and saving."""
