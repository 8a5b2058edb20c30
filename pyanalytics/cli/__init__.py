"""The command line: arguments in, a library call, and its result printed."""
