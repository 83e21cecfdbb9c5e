"""The files that a class handed in, from a folder or a zip. Each is read only when asked for."""
