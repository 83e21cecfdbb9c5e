"""Readers and writers of pictures, tables and links. All parsing is here."""
