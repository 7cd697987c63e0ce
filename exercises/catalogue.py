"""The words of the built-in exercises: `texts/<topic>.toml`, with both languages under each key."""

import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from exercises.interface import Mistake


@cache
def texts(topic: str) -> Mapping[str, Any]:
    return tomllib.loads((Path(__file__).parent / "texts" / f"{topic}.toml").read_text("utf-8"))


def joined(first: Mapping[str, str], second: Mapping[str, str]) -> dict[str, str]:
    """One text after the other, in each language."""
    return {lang: text + second[lang] for lang, text in first.items()}


def worded_mistake(
    words: Mapping[str, Any], id: str, text: str = "", where: Sequence[str] = (), **change: Any
) -> Mistake:
    """A mistake whose message is in `words`, under its id unless `text` gives another key."""
    return Mistake(id, words[text or id], change, where=where)
