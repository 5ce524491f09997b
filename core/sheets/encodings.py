"""Finds a text file's encoding. A code page is not marked in the file, so it is a guess."""

import codecs
import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.sheets import limits
from core.sheets.errors import SheetError

ENCODINGS = {
    "utf-8": gettext_lazy("Unicode (UTF-8)"),
    "utf-16": gettext_lazy("Unicode (UTF-16)"),
    "cp1252": gettext_lazy("Western European"),
    "cp1250": gettext_lazy("Central European"),
    "cp1251": gettext_lazy("Cyrillic"),
    "cp1253": gettext_lazy("Greek"),
    "cp1254": gettext_lazy("Turkish"),
    "cp1255": gettext_lazy("Hebrew"),
    "cp1256": gettext_lazy("Arabic"),
    "cp1257": gettext_lazy("Baltic"),
    "cp874": gettext_lazy("Thai"),
    "cp850": gettext_lazy("DOS Western European"),
    "mac_roman": gettext_lazy("old Mac"),
    "gb18030": gettext_lazy("Simplified Chinese, GBK"),
    "cp950": gettext_lazy("Traditional Chinese, Big5"),
    "cp932": gettext_lazy("Japanese, Shift JIS"),
    "cp949": gettext_lazy("Korean"),
}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The letters of one language each: a right guess needs no more than one of these sets.
ALPHABETS = {
    "cp1252": ["àâæçéèêëîïôœùûü", "äöüßé", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åæøäöé"],
    "cp1250": ["ăâîşţ", "ąćęłńóśźż", "áčďéěíňóřšťúůýžľĺôä", "áéíóöőúüű", "čćđšž"],
    "cp1254": ["çğıİöşüâ"],
}
SIGNS = "Øø°µ±²³×½¼¾€£§®©™–—‘’“”„«»…·ºª¿¡\xa0"
# In Portuguese, ã is nearly always followed by o or e; Romanian ă has the same byte.
MISPLACED = re.compile("ã(?![oe])|[a-z][º³¹¿£][a-z]|[^\0-\x7f]{4}", re.IGNORECASE)
WORD = re.compile(rb"[A-Za-z\x80-\xff][\x40-\x7b\x7d-\xff]*")
WORDS_SAMPLED = 2000
BYTES_AT_ONCE = 4_000_000


class Encoding(NamedTuple):
    name: str
    errors: str = "strict"
    notice: str = ""


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("as_cp1252", _as_cp1252)


def find_encoding(file: IO[bytes], chosen: str) -> Encoding:
    file.seek(0)
    head = file.read(4096)
    marked = next((name for mark, name in MARKS.items() if head.startswith(mark)), "")
    if not marked and head.count(0) > len(head) / 4:
        marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if name := marked or chosen:
        return Encoding(_checked(file, name))
    if _first_bad_line(file, "utf-8") is None:
        return Encoding("utf-8")

    words = _foreign_words(file)
    as_utf8 = b" ".join(words).decode("utf-8", "replace")
    stray = as_utf8.count("\ufffd")
    if head.startswith(codecs.BOM_UTF8) or len(re.findall("[\xa0-\ufffc]", as_utf8)) > 2 * stray:
        notice = _("The file is UTF-8 with some stray bytes, which were read as cp1252.")
        return Encoding("utf-8", "as_cp1252", notice)
    ranked = sorted(JUDGES, key=lambda name: -_plausibility(words, name))
    name = next((name for name in ranked if _first_bad_line(file, name) is None), "mac_roman")
    example = max(words[:20], key=len).decode(name, "replace")[:40]
    notice = _(
        "The file is not UTF-8, so its encoding is a guess: {name} ({script}), "
        "which gives {example!r}. If that looks wrong, choose another encoding "
        "(--encoding)."
    ).format(name=name, script=ENCODINGS[name], example=example)
    return Encoding(name, notice=notice)


def _checked(file: IO[bytes], name: str) -> str:
    try:
        b"a\0\0\0".decode(name, "ignore")  # Also refuses codecs that are not for text.
        line = _first_bad_line(file, name)
    except (LookupError, ValueError) as error:
        raise SheetError(
            _("{name!r} is not an encoding such as utf-8, cp1252 or gbk.").format(name=name)
        ) from error
    if line:
        cause = _("Line {line} is not {name} text. Choose another encoding.")
        raise SheetError(cause.format(line=line, name=name))
    return name


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    file.seek(0)
    return iter(partial(file.read, BYTES_AT_ONCE), b"")


def _first_bad_line(file: IO[bytes], name: str) -> int | None:
    """Also refuses a file with too many lines, before any of it is kept."""
    decoder, lines = codecs.getincrementaldecoder(name)(), 0
    piece = b""
    try:
        for piece in _pieces(file):
            text = decoder.decode(piece)
            lines += max(text.count("\n"), text.count("\r"))
            limits.ROWS.check(lines - 1)
        decoder.decode(b"", final=True)
    except UnicodeError as error:
        return lines + piece.count(b"\n", 0, getattr(error, "start", 0)) + 1
    return None


def _foreign_words(file: IO[bytes]) -> list[bytes]:
    words: dict[bytes, None] = {}
    for piece in _pieces(file):
        lines = (line for line in piece.splitlines() if not line.isascii())
        words |= {w[:200]: None for line in lines for w in WORD.findall(line) if not w.isascii()}
        if len(words) >= WORDS_SAMPLED:
            break
    return list(words)[:WORDS_SAMPLED]


def _plausibility(words: list[bytes], name: str) -> float:
    texts = [word.decode(name, "replace") for word in words]
    return JUDGES[name](texts)


def _latin(name: str, words: list[str]) -> float:
    def fits(word: str, letters: str) -> bool:
        foreign = [sign for sign in word if not sign.isascii()]
        is_known = all(sign in letters + letters.upper() + SIGNS for sign in foreign)
        return is_known and (len(word) == 1 or foreign != list(word)) and not MISPLACED.search(word)

    return max(sum(fits(word, letters) for word in words) for letters in ALPHABETS[name])


def _cyrillic(words: list[str]) -> float:
    shape = re.compile("[«№]?([А-ЯЁІЇЄ]?[а-яёіїє]*|[А-ЯЁІЇЄ]+)»?")
    return sum(bool(shape.fullmatch(word)) for word in words)


def _common(name: str, first_bytes: bytes, words: list[str]) -> float:
    """East Asian encodings keep their everyday characters in a block of their own."""
    block = re.compile(first_bytes + rb"[\x40-\xff]")

    def fits(word: str) -> bool:
        codes = [sign.encode(name, "replace") for sign in word if not sign.isascii()]
        share = sum(bool(block.fullmatch(code)) for code in codes) / max(len(codes), 1)
        return share > 0.7 and not re.search("[a-z][^\0-\x7f][a-z]", word)

    return sum(map(fits, words))


def _korean(words: list[str]) -> float:
    # Hangul shares its bytes with half of everyday Chinese, so a few signs prove nothing.
    signs = {sign for word in words for sign in word if not sign.isascii()}
    is_hangul = len(signs) >= 10 and all("가" <= sign <= "힣" for sign in signs)
    return _common("euc_kr", rb"[\xb0-\xc8]", words) + 0.5 if is_hangul else 0


# Of equally plausible ones, the first wins.
JUDGES: dict[str, Callable[[list[str]], float]] = {
    **{name: partial(_latin, name) for name in ALPHABETS},
    "gb18030": partial(_common, "gb2312", rb"[\xa1-\xa3\xb0-\xd7]"),
    "cp1251": _cyrillic,
    "cp932": partial(_common, "cp932", rb"[\x81-\x98]"),
    "cp950": partial(_common, "cp950", rb"[\xa1-\xc6]"),
    "cp949": _korean,
}
