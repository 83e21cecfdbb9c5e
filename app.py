"""The home page. Start it with `python start.py`, or `streamlit run app.py`."""

import html

import streamlit as st

from histlab.lesson.blocks import Lesson
from histlab.topics.catalog import LESSONS
from histlab.topics.home import welcome_pictures
from histlab.ui.board import View, show_board
from histlab.ui.course import pick_convention, served_course
from histlab.ui.frame import begin, open_finder, page_file
from histlab.ui.picker import take_drops
from histlab.ui.uploads import offer_removal

with begin():
    pick_convention(is_printed_example=False, open_finder=open_finder)
    offer_removal()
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
    show_board(View("", "", lambda: Lesson([welcome_pictures()])))

names, cards = list(LESSONS), st.container(key="cards", gap="xsmall")
for start in range(0, len(names), 4):
    for number, column in enumerate(cards.columns(4, border=True, gap="xsmall"), start + 1):
        name = names[number - 1]
        column.page_link(page_file(name), label=f"**{number} · {name}**", width="stretch")
        column.markdown(LESSONS[name])
take_drops()
