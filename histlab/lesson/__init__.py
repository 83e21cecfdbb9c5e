"""What every lesson is made of: blocks, tables, charts, controls, its input and conventions."""
