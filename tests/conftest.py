import os
import runpy

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager

# Each AppTest would search every installed package for components. Ours are not found that way.
BidiComponentManager.discover_and_register_components = lambda *_, **__: None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Every browser test is slow, apart from the smoke test."""
    for item in items:
        if item.path.parent.name == "browser" and item.path.name != "test_smoke.py":
            item.add_marker(pytest.mark.slow)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip is a failure, so that a missing browser or file cannot hide a test."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr[2]}"
    return report


@pytest.fixture
def run_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run_code(shown):
        snippet = shown.lesson.code()
        for name, make in snippet.files.items():
            (tmp_path / name).write_bytes(make())
        (tmp_path / "snippet.py").write_text(snippet.text, encoding="utf-8")
        return runpy.run_path("snippet.py")

    return run_code


def pytest_make_parametrize_id(val, argname):
    """A file's bytes can hold the time, and every worker must give a test the same name."""
    return argname if isinstance(val, bytes) else None
