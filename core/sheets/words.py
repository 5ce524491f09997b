"""Cells that hold one of a few words."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from core.sheets.headers import title_key

YES = "y, true, 1, x, ja, oui, si, da, wahr, vrai"
NO = "n, false, 0, nein, non, nu, falsch, faux"


class Words:
    """Reads a cell as one of the keys. Each key comes with its synonyms, separated by commas."""

    def __init__(self, column: str, synonyms: Mapping[str, str]) -> None:
        self.column, self.choices = column, list(synonyms)
        self.meanings = {
            key: choice
            for choice, words in synonyms.items()
            for word in (choice, *words.split(","))
            if (key := title_key(word))
        }

    def find(self, text: str) -> str | None:
        if text[:1] in "-+." or text[:1].isdigit():  # Signs matter in a number.
            whole, _point, fraction = text.replace(",", ".").partition(".")
            return None if fraction.strip("0") or not whole.isalnum() else self._word(whole)
        return self._word(text)

    def _word(self, text: str) -> str | None:
        return self.meanings.get(title_key(text))

    def __call__(self, text: str) -> str:
        if choice := self.find(text):
            return choice
        error = ValueError(_("is not one of {choices}").format(choices=", ".join(self.choices)))
        example = f"{self.column}:WORD={self.choices[0]}"
        error.add_note(f"Say what the file's words mean with --value {example}.")
        raise error


def yes_or_no(column: str) -> Words:
    return Words(column, {"yes": YES, "no": NO})
