"""The product's version, and that of the warehouse format it writes."""

__version__ = "0.2.0"

# Raise this when an older product could damage or misread a warehouse that this one writes.
FORMAT_VERSION = 1
