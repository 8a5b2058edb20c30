"""Network centralities, and the rankings of sites that they give. Pure functions on arrays.

What is ranked
    strategies       the metrics and information levels, declared once
    network          the matrix M that a metric sees, and weighted degree (strength)
    ranking          initial scores, and rankings that are recalculated after each site is removed

Metrics
    hubs             Kleinberg's hub and authority scores (HITS), by the Lanczos method
    pagerank         PageRank
    betweenness      shortest-path betweenness, by Brandes's algorithm

Faster betweenness
    two_steps        for a 0/1 network in which most nodes are within two edges of each other
    shortest_paths   Dijkstra's search, over the nodes that a deletion affects
    twins            the sources that can share one such search
"""
