"""The home page. Start it with `python start.py`, or `streamlit run app.py`."""

import html

import streamlit as st

from histlab.topics.catalog import LESSONS
from histlab.ui.frame import begin, page_file, served_course, show_board

begin("")
words, pictures = st.columns([2, 3], gap="large", vertical_alignment="center")
with words:
    if title := served_course().title:
        # Streamlit's own headings would read it as Markdown.
        st.html(f'<div class="hl-course" dir="auto">{html.escape(title)}</div>')
    st.title("Histogram processing, step by step", anchor=False)
    st.markdown(
        "Work a textbook example or your own photo, and follow every number.  \n"
        "The arithmetic is exact, so you can check your hand work against it."
    )
    if st.button("Start with equalization", type="primary"):
        st.switch_page(page_file("Equalization"))
with pictures:
    show_board("")

cards = st.container(key="cards", gap="xsmall")
for start in range(0, len(LESSONS), 4):
    for number, column in enumerate(cards.columns(4, border=True, gap="xsmall"), start + 1):
        topic = LESSONS[number - 1]
        label = f"**{number} · {topic.name}**"
        column.page_link(page_file(topic.name), label=label, width="stretch")
        column.markdown(topic.summary)
