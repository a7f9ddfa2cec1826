"""The home page: move a survival slider and see where the lake ends up."""
