"""Markdown tables, and the generated parts of a page."""

import re
from collections.abc import Iterable, Mapping, Sequence

_GENERATED = re.compile(r"(<!-- generated: (\S+) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def filled(page: str, parts: Mapping[str, str]) -> str:
    """The page, with each part between its ``generated`` and ``end`` comments."""
    return _GENERATED.sub(lambda match: f"{match[1]}{parts[match[2]]}\n{match[3]}", page)
