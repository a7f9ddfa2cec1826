"""Rules, goals and uncertainty, for any model that meets `interface.Model`."""
