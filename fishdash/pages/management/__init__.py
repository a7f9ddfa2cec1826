"""The controls, sentences and report that every page of rules shares."""
