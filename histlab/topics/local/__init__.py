"""The Local page."""
