"""Charts of the length-class model. Each has a function for its figure and one for its numbers."""
