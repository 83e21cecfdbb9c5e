"""The Histograms page."""
