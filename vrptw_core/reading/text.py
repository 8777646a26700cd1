"""From bytes to text, and from text to rows of cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from html.parser import HTMLParser
from typing import get_args

from ..model.errors import InputError
from .vocabulary import SURE, Kind, fields_named, meaning

Rows = list[list[str]]
SPACES = " "
# Earlier ones win a tie: a file with semicolons often has commas in its numbers, and seldom the other way round.
SEPARATORS = ("\t", ";", "|", ",", "\uff0c", "\uff1b", SPACES)
SAMPLE_LINES = 60
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
# Each code page with the letters that its users commonly write, in order of preference.
_CODE_PAGES = {
    "cp1252": "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ",
    "cp1250": "ąćęłńóśźżáčďéěíňřšťúůýžäöüőűăâîşţ",
    "cp1254": "çğ\u0131öşü",
}
_OTHER_CODE_PAGES = ("gb18030", "cp950", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256", "cp1257", "cp874")
# First bytes from and to, and the fewest letters to judge by: Korean's block lies inside that of Chinese.
_EVERYDAY = {"cp949": (0xB0, 0xC8, 9), "gb18030": (0xB0, 0xD7, 1), "cp950": (0xA4, 0xC6, 1), "cp932": (0x81, 0x98, 1)}
_WIDE_PUNCTUATION = "\u3000\u3001\u3002\uff08\uff09\uff0c\uff1a\uff1b"
_RUSSIAN = re.compile("[\u0401\u0410-\u042f]?[\u0430-\u044f\u0451]+")


def decode(content: bytes, name: str, encoding: str | None = None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    marked = encoding or _marked(content)
    try:
        text, guess = content.decode(marked or "utf-8"), None
    except LookupError:
        raise InputError(f"'{encoding}' is not an encoding. Try utf-8, gbk, big5, shift_jis or cp1252.") from None
    except UnicodeError:
        guess = None if marked or b"\0" in content else _code_page(content)
        text = content.decode(guess, "replace") if guess else "\0"
    if control := re.search(r"[\x00-\x08]", text.rstrip("\0") or text):
        if len(text) > 20 and len(re.findall(r"[\x00-\x08]", text[:10_000])) < 3:
            line = text.count("\n", 0, control.start()) + 1
            raise InputError(f"{name}, line {line}: it holds a control character, code {ord(control[0])}. Take it out.")
        what = f"{encoding} text" if encoding else "a table"
        raise InputError(f"{name} is not {what}. Give a CSV, text, Excel or ODS file.")
    return text.replace("\ufeff", "").rstrip("\0\x1a"), guess


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if abs(even - odd) > min(len(content), 2000) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str | None:
    """Known headers, or the letters of one Latin alphabet, are better evidence than a short file's statistics."""
    from charset_normalizer import from_bytes  # Most files are UTF-8, and need not wait for it.

    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])
    lenient = sample.decode(errors="replace")
    if len(re.findall(r"[^\x00-\x7f\ufffd]", lenient)) > 3 * lenient.count("\ufffd"):
        return "utf-8"
    texts = {}
    for page in (*_CODE_PAGES, *_OTHER_CODE_PAGES):
        try:
            texts[page] = sample.decode(page)
        except UnicodeError:
            continue
    known = {page: _known_words(text) for page, text in texts.items()}
    pages = [page for page in texts if known[page] == max(known.values())]
    latin = {page: _latin_share(texts[page], _CODE_PAGES[page]) for page in pages if page in _CODE_PAGES}
    if latin and max(latin.values()) > 0.7:
        return max(latin, key=latin.__getitem__)
    for page in (page for page in _EVERYDAY if page in pages and _is_everyday(page, texts[page])):
        return page
    if "cp1251" in pages and all(map(_RUSSIAN.fullmatch, re.findall(r"[^\x00-\x7f]{2,}", texts["cp1251"]))):
        pages = [page for page in pages if page not in _EVERYDAY]
    matches = from_bytes(sample, cp_isolation=pages, threshold=0.5) if len(pages) > 1 else ()
    return next((match.encoding for match in matches), pages[0] if pages else None)


def _is_everyday(page: str, text: str) -> bool:
    """Each of these code pages keeps its script's everyday letters in one block of first bytes."""
    letters = {each for each in text if not each.isascii() and each not in _WIDE_PUNCTUATION}
    low, high, least = _EVERYDAY[page]
    codes = [each.encode("gb2312" if page == "gb18030" else page, "ignore") for each in letters]
    return sum(len(code) == 2 and low <= code[0] <= high for code in codes) >= max(
        least, len(codes) * (1 if page == "cp949" else 0.85)
    )


def _known_words(text: str) -> int:
    cells = (cell for cell in re.split(r"[,;\t|\n]", text[:500]) if not cell.isascii())
    return sum(meaning(re.sub(r"[^\w()]", "_", cell), "places") is not None for cell in cells if _is_wordy(cell))


def _is_wordy(cell: str) -> bool:
    return all(each.isascii() or each.isalpha() or each in "\uff08\uff09³°" for each in cell)


def _latin_share(text: str, letters: str) -> float:
    """How many of the runs beyond ASCII are a few of these letters. Other scripts give long runs of odd ones."""
    runs = re.findall(r"[^\x00-\x7f]+", re.sub("[\u00a0\u00b0\u00ba\u00aa\u20ac\u2013-\u201e]|(?<=m)[²³]", " ", text))
    return sum(len(run) <= 4 and set(run.lower()) <= set(letters) for run in runs) / len(runs) if runs else 1.0


def split_rows(text: str) -> tuple[Rows, str]:
    """The rows of a delimited text or a web page's tables, and the separator."""
    if re.match(r"\s*<", text) and re.search(r"<(table|Worksheet)\b", text, re.IGNORECASE):
        return _MarkupTable(text).rows, ""
    # Rows that were pasted from a chat or a wiki come between fences.
    lines = io.StringIO(re.sub(r"(?m)^```\w*", "", text) if "```" in text else text, newline=None).readlines()
    if lines and (stated := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.IGNORECASE)):
        return [[], *_split(lines[1:], stated[1])], stated[1]
    sample = [line for line in lines[: 10 * SAMPLE_LINES] if line.strip()][:SAMPLE_LINES]
    separator = max(SEPARATORS, key=lambda each: _fit(_split(sample, each)))
    rows = _split(lines, separator)
    if sample and all(len(row) < 2 for row in rows) and all(re.fullmatch(r'".*[,;].*"\s*', line) for line in sample):
        # A spreadsheet that took each line for one cell has saved it so, in quotes.
        return split_rows("\n".join("".join(row) for row in rows))
    return rows, separator


def _fit(rows: Rows) -> tuple[bool, bool]:
    """Whether most rows are split, and whether a header comes out."""
    wordy = [row[:40] for row in rows[:20] if len(row) > 1 and not any(cell.strip()[:1].isdigit() for cell in row[:3])]
    named = any(len(fields_named(row, kind)) > 1 for kind in get_args(Kind) for row in wordy)
    split = sum(len(row) > 1 for row in rows)
    return split > len(rows) / 2 or (named and split > 1), named


def _split(lines: list[str], separator: str) -> Rows:
    if separator == SPACES:
        return _split_at_spaces(lines)
    try:
        return list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        # A stray quote must not swallow the rows that follow it.
        return [_split_line(line, separator) for line in lines]


def _split_line(line: str, separator: str) -> list[str]:
    try:
        if line.count('"') % 2 == 0:
            return next(csv.reader([line.strip("\n")], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        pass
    return line.split(separator)


def _split_at_spaces(lines: list[str]) -> Rows:
    """Columns that are lined up with several spaces may have single spaces inside them."""
    wide = [re.split(r"\s{2,}", line.strip()) for line in lines]
    widths = Counter(len(row) for row in wide if len(row) > 1)
    if len(widths) == 1 and widths.total() > 0.8 * sum(map(any, wide)):
        return wide
    rows = [_split_line(" ".join(line.split()), SPACES) for line in lines]
    usual = Counter(len(row) for row in rows if row).most_common(1)
    return [
        _joined_headers(row) if n < SAMPLE_LINES and row and len(row) > usual[0][0] else row
        for n, row in enumerate(rows)
    ]


def _joined_headers(words: Iterable[str]) -> list[str]:
    """Put "READY TIME" and "Demand (kg)" together again."""
    cells: list[str] = []
    for word in words:
        both = meaning(f"{cells[-1]} {word}", "places") if cells and word[:1].isalpha() else None
        alone = meaning(word, "places")
        own = alone and alone.strength == SURE and alone.field != "date"
        if cells and (word.startswith("(") or (both and both.strength == SURE and not own)):
            cells[-1] += f" {word}"
        elif cells != ["#"]:
            cells.append(word)
        else:
            cells = [word]
    return cells


class _MarkupTable(HTMLParser):
    """Many systems' "Excel" exports are web pages, or Excel 2003's XML, under the name .xls."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.rows: Rows = [[]]
        self._in_cell = False
        self._spanned = 0
        self.feed(text)
        self.rows.pop(0)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        numbers = {name: min(int(value), 200) for name, value in attrs if value and re.fullmatch("[0-9]{1,9}", value)}
        if tag in ("tr", "row"):
            self.rows.append([])
            self._spanned = 0
        elif tag in ("td", "th", "cell"):
            row = self.rows[-1]
            row += [""] * max(self._spanned + 1, numbers.get("ss:index", 0) - len(row))
            self._in_cell, self._spanned = True, numbers.get("colspan", 1) - 1 + numbers.get("ss:mergeacross", 0)

    def handle_endtag(self, tag: str) -> None:
        self._in_cell &= tag not in ("td", "th", "cell", "tr", "table")

    def handle_data(self, data: str) -> None:
        if self._in_cell and self.rows[-1]:
            self.rows[-1][-1] += data
