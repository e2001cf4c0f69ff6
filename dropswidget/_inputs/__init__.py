"""The one door through which every kind of input comes."""
