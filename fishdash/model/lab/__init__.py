"""The lab: the length model from many starts, in many lakes, and along one parameter."""
