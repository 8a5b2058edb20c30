"""From a manager's question to a plan: check the request, look up its names, solve, and report."""
