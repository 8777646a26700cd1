"""What a header or a word means, from vocabulary.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal, NamedTuple

Kind = Literal["places", "fleet", "tours", "legs"]
SURE, WITHIN, MAYBE = 3, 2, 1
LONGEST_HEADER = 80

_DATA = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
_IDEOGRAPH = "\u3040-\u30ff\u3400-\u9fff"
_TOKEN = re.compile(rf"[{_IDEOGRAPH}]|\d+|[^\W\d_{_IDEOGRAPH}]+")
_BRACKETS = re.compile(r"[(\[{\u3010]([^)\]}\u3011]*)[)\]}\u3011]?")
_FIELD_OF_MEASURE = {"mass": "demand", "boxes": "demand", "pallets": "demand", "pieces": "demand", "volume": "volume"}
_STROKED = str.maketrans("\u0142\u0111\u0131\u00f8", "ldio")


class Unit(NamedTuple):
    """`size` is in kg, m³, minutes or km, whichever it measures."""

    label: str
    measure: str
    size: float


class Meaning(NamedTuple):
    field: str
    strength: int


def tokens(text: str) -> str:
    """Lower-case words with no accents, one space apart. Each ideograph is a word, and camelCase is two."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    if text.isascii():
        return " ".join(_TOKEN.findall(text.lower()))
    letters = (each for each in unicodedata.normalize("NFKD", text).casefold() if not unicodedata.combining(each))
    return " ".join(_TOKEN.findall("".join(letters).translate(_STROKED)))


@lru_cache(4096)
def key(text: str) -> str:
    """The form in which two spellings of a word compare equal."""
    return tokens(text).replace(" ", "")


def _split(listed: str) -> list[str]:
    return [word.strip() for word in listed.split(",") if word.strip()]


@cache
def _keys(listed: str) -> frozenset[str]:
    return frozenset(map(key, _split(listed)))


def _any_of(words: Iterable[str]) -> str:
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"


@cache
def _phrases(listed: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{_any_of(map(tokens, _split(listed)))})(?!\S)")


def is_word(text: str, group: str) -> bool:
    return len(text) <= LONGEST_HEADER and key(text) in _keys(_DATA["words"][group])


def has_word(text: str, group: str) -> bool:
    return bool(_phrases(_DATA["words"][group]).search(tokens(text[:LONGEST_HEADER])))


def without_words(text: str, group: str) -> str:
    return _phrases(_DATA["words"][group]).sub(" ", tokens(text)).strip()


def time_words(group: str) -> str:
    """A pattern for any of the group's words."""
    return f"(?:{_any_of(_split(_DATA['time_words'][group]))})"


def month_named(word: str) -> int | None:
    return next((number for number, names in enumerate(_DATA["months"]["names"], 1) if key(word) in _keys(names)), None)


UNITS = {label: Unit(label, measure, size) for label, (measure, size, _) in _DATA["units"].items()}
_SPELLINGS = {word: UNITS[label] for label, (*_, listed) in _DATA["units"].items() for word in _keys(listed)}


def unit_named(text: str) -> Unit | None:
    return _SPELLINGS.get(key(text))


def unit_in(header: str) -> Unit | None:
    return _name_and_unit(header)[1]


def _name_and_unit(header: str) -> tuple[str, Unit | None]:
    """The unit is in brackets, or is the last word: "Weight (kg)", "weight_kg", "需求量/吨"."""
    header = unicodedata.normalize("NFKC", header[:LONGEST_HEADER])
    name = tokens(_BRACKETS.sub(" ", header)) or tokens(header)
    for inside in _BRACKETS.findall(header):
        if unit := _last_unit(tokens(inside.split("/")[0]).split(), 0)[1]:
            return name, unit
    return _last_unit(name.split(), 1) if " " in name else (name, unit_named(name) if len(name) > 1 else None)


def _last_unit(words: list[str], keep: int) -> tuple[str, Unit | None]:
    for start in range(keep, len(words)):
        # In "number of boxes" and "no. boxes", the last word is the name itself.
        if (unit := _SPELLINGS.get("".join(words[start:]))) and is_word(" ".join(words[:start]), "count_of"):
            return " ".join(words[start:]), unit
        if unit:
            return " ".join(words[:start]), unit
    return " ".join(words), None


@lru_cache(4096)
def meaning(header: str, kind: Kind) -> Meaning | None:
    """The field that a header names best. In "需求量 (demand)" or "Lat / 纬度", either half will do."""
    if len(header) > LONGEST_HEADER or not any(map(str.isalpha, header)):
        return None
    header = unicodedata.normalize("NFKC", header)
    # The name without its unit comes first, or "service (min)" would be the service's minimum.
    whole = (_name_and_unit(header)[0], tokens(_BRACKETS.sub(" ", header)), tokens(header))
    halves = [tokens(half) for half in re.split(r"[(/\n]", header) if not unit_named(half)]
    named = any(_strength(whole[0], words) for words in _DATA[kind].values())
    for spellings, least in ((whole, MAYBE), (halves, SURE)):
        found = [
            Meaning(field, strength)
            for spelling in dict.fromkeys(spellings)
            for field, words in _DATA[kind].items()
            if (strength := _strength(spelling, words)) >= (SURE if spelling != whole[0] and named else least)
        ]
        if found:
            return max(found, key=lambda each: each.strength)
    unit = unit_in(header)
    if kind == "places" and unit and unit.measure in _FIELD_OF_MEASURE and not has_word(header, "never"):
        return Meaning(_FIELD_OF_MEASURE[unit.measure], MAYBE)
    return None


@lru_cache(256)
def _forms(name: str, *ignored: str) -> list[str]:
    """The name with and without each group of words; the last has none of them."""
    forms = [name]
    for group in ignored:
        forms += [" ".join(_phrases(_DATA["words"][group]).sub(" ", form).split()) for form in forms]
    return forms


def _strength(name: str, words: dict[str, str]) -> int:
    forms = _forms(name, *words.get("ignore", ()))
    squashed = {form.replace(" ", "") for form in forms}
    if squashed & _keys(words["sure"]):
        return SURE
    # "tw_start_1" is a start as well, but a column with no number comes first.
    if {form.strip("0123456789") for form in squashed} & _keys(words["sure"]):
        return WITHIN
    if squashed & _keys(words.get("maybe", "")):
        # "Start" could be anything, but "window start" is a window's.
        timed = "time" in words.get("ignore", ()) and _phrases(_DATA["words"]["time"]).search(name)
        return WITHIN if timed else MAYBE
    for group, strength in (("within", WITHIN), ("hint", MAYBE)):
        if group in words and _phrases(words[group]).search(forms[-1]):
            return 0 if _phrases(_DATA["words"]["never"]).search(forms[-1]) else strength
    return 0


def fields_named(headers: Iterable[object], kind: Kind) -> set[str]:
    return {found.field for header in headers if isinstance(header, str) and (found := meaning(header, kind))}


def locates(fields: Iterable[str]) -> bool:
    """Whether these fields say where a place is."""
    have = set(fields)
    return "point" in have or {"lat", "lon"} <= have or {"x", "y"} <= have
