"""This package is the command line. Only `app` imports Streamlit."""
