"""What a student takes away from a lesson: the report and the code."""
