"""What does my survey say?"""
