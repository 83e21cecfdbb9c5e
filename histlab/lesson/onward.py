"""What a lesson leads on to: its questions, an easy exercise and the next lesson."""

from histlab.lesson.blocks import Block, Text
from histlab.lesson.controls import Controls
from histlab.lesson.settings import Settings
from histlab.lesson.view import Topic, title_of


def onward(topic: Topic, view: str, shows_questions: bool, has_links: bool) -> list[Block]:
    """Return what closes a lesson. The questions are made only once the student asks for them."""
    place = Controls(Settings({}))
    if topic.questions and shows_questions:
        place.show(Text("Try this", "heading"), *topic.questions())
    if not (has_links and topic.next_page):
        return place.parts
    place.show(Text("What next?", "heading"))
    row = place.group("row", key="onward")
    if topic.questions and not shows_questions:
        row.show({"kind": "questions", "label": "Try this: three questions", "primary": True})
    if exercise := topic.views[view].exercise or topic.exercise:
        easy = {"Practice.view": "exercises", "exercise.topic": exercise, "difficulty": "easy"}
        row.link("Do an easy exercise", "Practice", easy)
    row.link(f"Next: {title_of(topic.next_page)} →", topic.next_page, primary=topic.is_guided)
    return place.parts
