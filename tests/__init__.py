import os

# Before NumPy is loaded. Its idle threads would spin on the core that the other test process needs.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Otherwise each command that a test starts would compile the package to bytecode again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
