"""Results as people see them: plots, terminal charts and pages."""
