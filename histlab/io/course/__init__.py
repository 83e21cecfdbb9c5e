"""A course's folder in: its settings, and its pictures, matrices and histograms."""
