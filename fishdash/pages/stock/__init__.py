"""The fished stock: how much can be caught, year after year?"""
