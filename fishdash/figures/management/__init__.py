"""Charts of any model under management rules."""
