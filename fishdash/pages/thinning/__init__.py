"""Thinning: rules tried on the length model, and a report to hand on."""
