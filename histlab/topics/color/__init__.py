"""The Color page."""
