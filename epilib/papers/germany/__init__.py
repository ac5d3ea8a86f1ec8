"""Araujo (2020): two waves in Germany. Notebooks 01 to 04."""
