"""The Equalization page."""
