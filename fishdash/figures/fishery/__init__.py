"""Charts of a fishery: today's lake, and the verdict on its rules."""
