"""Take a boater's answer apart into the waters that it names, their places, and remarks."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from pyanalytics.inputs.cells.states import state_code
from pyanalytics.inputs.movements.trips import Matching
from pyanalytics.inputs.sites.names import Name, names_a_water

BRACKETS = re.compile(r"\([^()]*\)?|\[[^\[\]]*\]?")
# The slashes of a date or of "n/a" separate nothing.
SLASHED = re.compile(r"\b\d{1,2}/\d{1,2}/\d{2,4}\b|(?<=[^\W\d] )\d{1,2}/\d{1,2}\b|\b[Nn]/[Aa]\b")
# Stands for each character of those, and of whatever is in brackets, while separators are looked for.
MASK = "\0"
# A strong separator is followed by another water. What follows a weak one may also be a place or a remark.
_STRONG = r"[;|/\\\n&+]|(?<=[\s,])(?:and|et|then)(?=\s)|(?<=lake|pond)\.(?=\s)|(?<!\S)\d[.)](?=\s+[^\W\d])"
_WEAK = rf"[,:]|(?<=\s)(?:[-\u2013\u2014]|in)(?=\s)|(?<={MASK})\s(?=[^\W\d])"
SEPARATOR = re.compile(rf"(?:\s*(?:(?P<strong>{_STRONG})|{_WEAK}))+\s*", re.IGNORECASE)
_WHEN = (
    r"yesterday|today|tomorrow|ago|last|next|this|earlier|once|twice|times?|daily|weekly|mostly|usually|morning"
    r"|(hour|hr|day|night|week|weekend|wk|month|year|yr|season)s?|(mon|tues|wednes|thurs|fri|satur|sun)day"
    r"|spring|summer|fall|autumn|winter|april|may|june|july|aug(ust)?|sept(ember)?|oct(ober)?|hier|jours?|semaines?"
    r"|mois|fishing|tournament|skiing|camping|vacation"
)
_FILLER = r"x?\d+x?|an?|one|two|three|few|couple|of|on|in|for|about|over|visit(s|ed)?|trips?"
# A remark says when, how often or why, and so has no bearing on which water is meant.
REMARK = re.compile(rf"(?:\W*\b(?:{_WHEN}|{_FILLER})\b)+\W*", re.IGNORECASE)
# An answer with a digit is meant as an id, unless it has a word too, as "Pool 4" has.
WORD = re.compile(r"[^\W\d]{3} | [^\W\d]{3}")
KIND_OF_PLACE = re.compile(r"\b(county|co|cty|parish|township|twp|state|province|canada|usa)\b", re.IGNORECASE)
PLURAL = re.compile(r"^(lake|lac)s\b|\b(lake|pond|reservoir|river)s$", re.IGNORECASE)
# Bounds the work on a cell that holds an essay.
MOST_PIECES_IN_A_NAME, MOST_WORDS_IN_A_REMARK = 4, 6


@dataclass
class Water:
    """One water of an answer: its name or id, where it is said to be, and the sites that fit both.

    `unread` holds what was taken for a remark, though it might be a place.
    """

    text: str
    places: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    sites: list[int] = field(default_factory=list)
    is_id: bool = False


def waters_in(answer: str, places: Sequence[str], matching: Matching) -> list[Water]:
    """List the waters of an answer, each once. `places` are the row's cells that give their county or state."""
    waters = _split(answer, matching) or [Water(answer)]
    for cell in places:
        # "MN; WI" beside two waters gives each its own state.
        each = SEPARATOR.split(cell)[::2]
        for water, place in zip(waters, each if 1 < len(each) == len(waters) else [cell] * len(waters), strict=True):
            water.places.append(place)
    for water in waters:
        water.sites = matching.candidates(water.text, water.places)
        water.is_id = any(map(str.isdigit, water.text)) and not WORD.search(answer)
    return list({tuple(water.sites) or water.text: water for water in reversed(waters)}.values())[::-1]


def _split(answer: str, matching: Matching) -> list[Water]:
    if Name.of(answer).says_nothing:
        return []
    # A form may store its ticked boxes as a list in Python's or JSON's notation, or as ids with spaces between them.
    if re.fullmatch(r"""\[(["']).*\1\]""", answer):
        answer = re.sub(r"""["'], ?["']""", "; ", answer[2:-2])
    if not matching.knows(answer) and all(map(matching.index.knows, answer.split())):
        return list(map(Water, answer.split()))
    waters: list[Water] = []
    pieces = list(_pieces(answer, matching))
    for is_weak, piece in pieces:
        if waters and _describes(waters[-1], piece, is_weak, matching):
            _add_detail(waters[-1], piece, matching)
        elif len(pieces) == 1 or matching.knows(piece) or not _says_when(piece):
            waters.append(_water(piece, len(pieces) > 1, matching))
    return waters


def _pieces(answer: str, matching: Matching) -> Iterator[tuple[bool, str]]:
    """Cut at the separators outside brackets and sites' names. Yield each piece, and whether a weak one led to it."""
    masked = SLASHED.sub(_masked, BRACKETS.sub(_masked, answer))
    cuts = list(SEPARATOR.finditer(masked))
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(answer)]
    first = 0
    while first < len(starts):
        longest = min(first + MOST_PIECES_IN_A_NAME, len(starts)) - 1
        runs = ((last, answer[starts[first] : ends[last]]) for last in range(longest, first, -1))
        last = next((last for last, run in runs if _is_one_name(run, matching)), first)
        if piece := answer[starts[first] : ends[last]].strip():
            yield first > 0 and not cuts[first - 1]["strong"], piece
        first = last + 1


def _masked(found: re.Match[str]) -> str:
    return MASK * len(found[0])


def _is_one_name(run: str, matching: Matching) -> bool:
    """Say whether text with a separator is one site's name. "Big; Pine" is not Big Pine if both are sites too."""
    name = run if matching.knows(run) else BRACKETS.sub("", run).strip()
    if not (sites := matching.candidates(name)):
        return False
    parts = SEPARATOR.split(name)[::2]
    holds_separator = re.search(r"(?i)&|\b(and|et|in)\b", name) or matching.names.with_separator.intersection(sites)
    return bool(holds_separator) or not all(map(matching.knows, parts))


def _describes(water: Water, piece: str, is_weak: bool, matching: Matching) -> bool:
    """Say whether a piece is the place of the water before it, or a remark on it, and no water of its own."""
    place, is_site = BRACKETS.sub("", piece).strip(), bool(_water(piece, True, matching).sites)
    if not is_weak or names_a_water(place) or matching.index.knows(place):
        return not is_site and state_code(place) is not None
    is_place = bool(state_code(place) or KIND_OF_PLACE.search(place) or matching.names.within(place))
    if is_site:
        # Cass is both a lake and a county.
        return is_place and (names_a_water(water.text) or bool(matching.names.candidates(water.text, [place])))
    return is_place or names_a_water(water.text)


def _water(piece: str, is_one_of_several: bool, matching: Matching) -> Water:
    """Find the longest name of a site in a piece, and sort what is left into places and remarks."""
    for name, details in _readings(piece, is_one_of_several):
        if sites := matching.candidates(name):
            water = Water(name, sites=sites)
            for detail in details:
                _add_detail(water, detail, matching)
            return water
    return Water(BRACKETS.sub(lambda found: "" if _is_remark(found[0]) else found[0], piece).strip() or piece)


def _readings(piece: str, is_one_of_several: bool) -> Iterator[tuple[str, list[str]]]:
    """Yield the ways to read a piece as a name and its details, from the longest name to the shortest."""
    yield piece, []
    brackets = list(BRACKETS.finditer(piece))
    details = [found[0].strip("()[] ") for found in brackets]
    for kept, (_, found) in reversed(list(enumerate(pairwise(brackets), start=1))):
        yield piece[: found.start()].strip(), details[kept:]
    words = BRACKETS.sub(" ", piece).split()
    yield " ".join(words), details
    # "Alder and Birch Lakes"
    if is_one_of_several and PLURAL.search(name := " ".join(words)):
        yield PLURAL.sub(lambda found: found[0][:-1], name), details
    for cut in range(len(words) - 1, max(0, len(words) - 1 - MOST_WORDS_IN_A_REMARK), -1):
        name, rest = " ".join(words[:cut]), " ".join(words[cut:])
        # Without a word such as "Lake" before it, the rest could be part of the name, as in "Long Island".
        if names_a_water(name) and (state_code(rest) or _says_when(rest)):
            yield name, [rest, *details]


def _add_detail(water: Water, detail: str, matching: Matching) -> None:
    """Record what stands beside a name. A proper noun is a place, even if no site is in it."""
    for part in filter(None, map(str.strip, re.split("[,;()]", detail))):
        is_proper = part.istitle() and not water.text.isupper() and len(part.split()) <= 3
        if state_code(part) or matching.names.within(part):
            water.places.append(part)
        elif _is_remark(part) or not set(water.sites).isdisjoint(matching.candidates(part)):
            continue
        elif is_proper or KIND_OF_PLACE.search(part):
            water.places.append(part)
        else:
            water.unread.append(part)


def _is_remark(text: str) -> bool:
    return REMARK.fullmatch(text) is not None


def _says_when(text: str) -> bool:
    """Say whether text is a remark, and more than a bare number, which outside brackets may be an id or in a name."""
    return _is_remark(text) and re.search(rf"\b({_WHEN})\b|\d/\d", text, re.IGNORECASE) is not None
