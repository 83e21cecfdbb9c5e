"""The classroom benchmark, untimed: each student gets their own result, and could tell if not."""

import asyncio

import pytest

from benchmarks.lessons import PLANS
from benchmarks.server import running
from benchmarks.student import Student

pytestmark = pytest.mark.slow


def test_two_students_at_once_get_their_own_results():
    ann, ben = Student(1), Student(9)  # Both equalize.

    async def work(student):
        await student.upload()
        for act in (student.choose, student.drag, student.choose):
            await act()
            assert student.sees_own_result()
        assert await student.downloads_own_result()

    async def lesson(port):
        async with ann.sit_down(port), ben.sit_down(port):
            await asyncio.gather(work(ann), work(ben))
            ann.tab, ann.settings = ben.tab, ben.settings
            assert not ann.sees_own_result()
            assert not await ann.downloads_own_result()

    with running() as server:
        asyncio.run(lesson(server.port))


def test_every_lessons_plan_still_fits_its_page():
    async def work(student, port):
        async with student.sit_down(port):
            await student.upload()
            for _ in range(2):
                await student.choose()
                assert student.sees_own_result(), student.plan.page

    with running() as server:
        for number in range(len(PLANS)):
            asyncio.run(work(Student(number), server.port))
