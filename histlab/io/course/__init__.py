"""Read a course's folder: its settings, pictures, matrices and histograms."""
