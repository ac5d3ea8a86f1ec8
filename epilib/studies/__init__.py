"""Steps that two notebooks share, or that need tests of their own."""
