"""Every page, in teaching order, and every kind of upload."""

from histlab.lesson.pickers.source import DROPPED_INPUT, INPUT
from histlab.lesson.pickers.target import REFERENCE
from histlab.topics.color.views import TOPIC as COLOR
from histlab.topics.continuous.views import TOPIC as CONTINUOUS
from histlab.topics.equalization.views import TOPIC as EQUALIZATION
from histlab.topics.histograms.views import TOPIC as HISTOGRAMS
from histlab.topics.home import home_topic
from histlab.topics.instructor.class_list import CLASS, GRADEBOOK
from histlab.topics.instructor.mark_homework import KEY
from histlab.topics.instructor.views import TOPIC as INSTRUCTOR
from histlab.topics.local.views import TOPIC as LOCAL
from histlab.topics.matching.views import TOPIC as MATCHING
from histlab.topics.practice.check import ANSWER
from histlab.topics.practice.views import TOPIC as PRACTICE
from histlab.topics.start.views import TOPIC as START
from histlab.topics.statistics.views import TOPIC as STATISTICS

LESSONS = [HISTOGRAMS, EQUALIZATION, MATCHING, CONTINUOUS, LOCAL, STATISTICS, COLOR, PRACTICE]
PAGES = [START, *LESSONS, INSTRUCTOR]
TOPICS = {topic.name: topic for topic in (home_topic(LESSONS), *PAGES)}
SLOTS = {slot.name: slot for slot in (INPUT, REFERENCE, ANSWER, CLASS, GRADEBOOK, KEY)} | {
    "drop": DROPPED_INPUT
}
