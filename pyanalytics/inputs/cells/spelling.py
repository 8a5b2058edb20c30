"""Reduce names to what stays the same however they are typed."""

import re
import unicodedata

SPELLED_OUT = {"st": "saint", "ste": "sainte", "ft": "fort", "mt": "mount", "county": ""}


def fold(name: str) -> str:
    """Reduce a name to what does not depend on case or spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def words_of(name: str) -> list[str]:
    """Split a name into words in lower case, without accents or punctuation."""
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name.casefold())))


def place_key(name: str) -> str:
    """Reduce a place's name further, to what does not depend on punctuation, accents or abbreviation.

    >>> place_key("St. Louis County") == place_key("saint louis"), place_key("Otter Tail")
    (True, 'ottertail')
    """
    return "".join(SPELLED_OUT.get(word, word) for word in words_of(name)) or name
