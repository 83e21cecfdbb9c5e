"""Start the app."""

from collections.abc import Sequence

from streamlit.web import cli

from histlab.io.samples import APP_FOLDER


def start_app(flags: Sequence[str]) -> None:
    # Streamlit finds the settings beside the script, so the working folder can stay the student's
    # own, and relative paths in flags keep their meaning.
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], prog_name="streamlit")
