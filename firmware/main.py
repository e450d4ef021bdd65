"""MicroPython runs this file at power-up."""

from bridge.app import App
from bridge.board import Board

app = App(Board())
while True:
    app.step()
