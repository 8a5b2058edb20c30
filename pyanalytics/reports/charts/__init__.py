"""The Altair charts of a warehouse. `pyanalytics.charts` makes those of `notebook` public."""
