"""The mathematics. Nothing here knows about scenarios, files or pages."""
