"""The home page. Start it with `python start.py`, or `streamlit run app.py`."""

from histlab.ui.frame import run_page

run_page("")
