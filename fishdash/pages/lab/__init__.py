"""The lab: put the paper's conjecture to the test."""
