"""The ITA task force (2020): Brazil by age and by region. Notebooks 07 to 09."""
