"""MicroPython runs this file at power-up. If it ends, the REPL takes over."""

from bridge.board import Board, maintenance_wanted

if not maintenance_wanted():
    from bridge.app import App

    app = App(Board())
    while True:
        app.step()
