"""The general equilibrium: where does recruitment balance the stock?"""
