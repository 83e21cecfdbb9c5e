"""The Instructor page: worksheets, and marking a class."""
