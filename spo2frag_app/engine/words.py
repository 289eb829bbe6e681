"""Users' words, reduced to a form that can be matched."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain_words(text: str) -> str:
    """Returns lower case with no accents or marks: 'Déplacement_Toit' gives 'deplacement toit'."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)
    )
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


def listed(names: Sequence[str]) -> str:
    """Returns the names for a sentence: 'a, b and c'."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def first_few(names: Sequence[str], most: int = 5) -> str:
    """Returns the names for a sentence: 'a, b and 3 more'."""
    shown = ", ".join(names[:most])
    return f"{shown} and {len(names) - most} more" if len(names) > most else shown
