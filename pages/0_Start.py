from histlab.ui.frame import run_page

run_page("Start")
