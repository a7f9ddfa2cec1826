"""Charts of a survey. Most are drawn from its summary, so that a report can have them too."""
