"""What changes to survival do to a fishery's lake."""
