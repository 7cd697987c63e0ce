"""The words of the built-in exercises: `texts/<topic>.toml`, with both languages under each key."""

import tomllib
from pathlib import Path
from typing import Any


def texts(topic: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "texts" / f"{topic}.toml").read_text("utf-8"))
