"""What the pure functions share: the names of their arrays, the compiler of their loops, and the rule for ties."""
