"""Bit operations that have an instruction of their own in machine code."""

import numpy as np


def trailing_zeros(word: np.uint64) -> int:
    """Return the position of the lowest bit that is set."""
    return (int(word) & -int(word)).bit_length() - 1


def count_ones(word: np.uint64) -> int:
    """Return the number of bits that are set."""
    return int(word).bit_count()
