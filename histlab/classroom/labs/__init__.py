"""Programming labs: notebooks in which a student writes each function, and checks it."""
