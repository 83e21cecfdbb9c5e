"""Seeded problems fit for hand work, and their marking."""
