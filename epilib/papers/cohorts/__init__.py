"""Bahri (2020): two age cohorts in Germany. Notebook 10."""
