"""Measurements of the stabletree program. Run `python -m bench --help` at the top of the repository."""
