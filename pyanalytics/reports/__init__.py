"""Everything that people read.

blocks      sentences and small tables, as text, HTML, CSV or JSON
summaries   what a refresh and the demo say when they end
plans       a plan as text, or as a file to hand on
charts      the Altair charts, and the queries behind them
page        the dashboard: one HTML file that holds those charts
"""
