"""The length model under management rules."""
