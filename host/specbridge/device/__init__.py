"""Talks to a bridge, real or virtual."""
