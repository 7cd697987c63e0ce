"""A whole class: its records, its page and its tables."""
