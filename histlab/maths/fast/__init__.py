"""Compiled kernels, threads and strips. Never needed to understand a method."""
