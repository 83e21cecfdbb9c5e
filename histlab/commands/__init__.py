"""The command line. Only `app` imports Streamlit."""
