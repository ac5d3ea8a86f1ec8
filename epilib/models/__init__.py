"""The papers' models as declarations, a page for each paper."""
