"""MicroPython runs this file at power-up. If it ends, the REPL takes over."""

from bridge.board import Board, maintenance_wanted

if not maintenance_wanted():
    board = Board()  # First, or a host's early frame could interrupt the import as Ctrl-C.
    from bridge.app import App

    app = App(board)
    while True:
        app.step()
