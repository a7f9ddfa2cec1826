"""The conjecture lab's charts."""
