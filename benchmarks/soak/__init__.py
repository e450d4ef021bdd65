"""Seeded faults on the virtual bench. CI runs each briefly, and `make soak` at length."""
