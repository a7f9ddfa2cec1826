"""One population with logistic growth and a harvest."""
