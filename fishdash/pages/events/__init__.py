"""What if survival changes? The page of events on a fishery's lake."""
