"""Lessons: data files that walk a class through the live pages."""
