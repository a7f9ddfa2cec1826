"""Charts of the length model under management rules."""
