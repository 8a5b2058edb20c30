"""The dashboard: one offline HTML file for a study, or one for each region."""
