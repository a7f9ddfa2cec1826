"""What every page shares: the shell, controls, the grid, live updating, saving and sharing.

The browser holds the scenario being edited (see assets/draft.js); the server keeps nothing.
"""
