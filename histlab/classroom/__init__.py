"""An instructor's work: the course folder, worksheets and marks."""
