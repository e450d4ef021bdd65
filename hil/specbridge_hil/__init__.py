"""The virtual bench. Internal: users reach it as the port `sim://`."""
