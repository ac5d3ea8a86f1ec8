"""A folder for each paper, with all that belongs to it alone. Its model is in `epilib.models`."""
