"""Virtual population analysis: how many fish were there?"""
