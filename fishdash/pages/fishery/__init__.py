"""The fishery: would a rule help my lake, and how sure can I be?"""
