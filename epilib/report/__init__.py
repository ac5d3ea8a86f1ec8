"""Style, text, diagrams and charts that know no paper."""
