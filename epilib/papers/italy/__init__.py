"""Grundmann and Michels (2020): Italy, and the models that they review. Notebooks 05 and 11."""
