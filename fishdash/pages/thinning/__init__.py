"""The manager's page: my own lake, rules to try on it, and a report to hand on."""
