"""The rules, goal and uncertainty of any scenario that can be managed."""
