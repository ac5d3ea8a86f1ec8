"""Runs notebooks with papermill, and publishes what they make."""
