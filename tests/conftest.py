import os

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager

# Each AppTest would search every installed package for components. Ours are not found that way.
BidiComponentManager.discover_and_register_components = lambda *_, **__: None


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip is a failure, so that a missing browser or file cannot hide a test."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"Skipped in CI: {report.longrepr[2]}"
    return report
