"""Results as a notebook or a prompt shows them. All text is escaped."""

import unicodedata
from collections.abc import Sequence
from html import escape

from ._records import Record

ROWS_SHOWN = 20
_CELL_LENGTH = 300
_OF_A_MATCH = ("citation", "left", "match", "right")
_SINGULAR = {"matches": "match", "items": "item", "rows": "row"}
_TEXT = "text-align:left"
_PLACE = "text-align:left;opacity:.7"
_ON_THE_LEFT = "text-align:right;white-space:pre-wrap;padding-right:0"
_MATCH = "text-align:center;font-weight:bold;padding-left:0;padding-right:0"
_ON_THE_RIGHT = "text-align:left;white-space:pre-wrap;padding-left:0"


def as_html(rows: Sequence[Record], foot: Sequence[str]) -> str:
    if _is_concordance(rows):
        head, body = "", [_concordance_cells(row) for row in rows]
    else:
        styles = {name: _style(rows, name) for name in _columns(rows)}
        titles = (f'<th style="{it}">{escape(name)}</th>' for name, it in styles.items())
        head = f"<tr>{''.join(titles)}</tr>"
        body = [[_td(_cell(row.get(name)), it) for name, it in styles.items()] for row in rows]
    lines = "".join(f"<tr>{''.join(cells)}</tr>" for cells in body)
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><thead>{head}</thead>'
        f"<tbody>{lines}</tbody></table><p>{'<br>'.join(map(escape, foot))}</p>"
    )


def as_text(rows: Sequence[Record], foot: Sequence[str]) -> str:
    if _is_concordance(rows):
        lines = [f"{_place(row)}: {row.left}[{row.match}]{row.right}" for row in rows]
    else:
        columns = _columns(rows)
        lines = ["\t".join(_cell(row.get(name)) for name in columns) for row in rows]
        lines[:0] = ["\t".join(columns)] if rows else []
    return "\n".join([*lines, *foot])


def how_many(total: int, noun: str) -> str:
    """`noun` is in the plural."""
    counted = f"{total:,} {noun}" if total != 1 else f"1 {_SINGULAR[noun]}"
    return counted if total <= ROWS_SHOWN else f"The first {ROWS_SHOWN} of {counted}"


def alternative(looser: Record) -> str:
    """What a looser search finds, and how to ask for it."""
    if looser.added:
        change = f" ({looser.option}={looser.get('value', True)!r})"
    else:
        # It may have been `not_within`, and the description says enough.
        change = "" if looser.option == "within" else f" (without {looser.option})"
    return f"{looser.total:,} {looser.description}{change}"


def _is_concordance(rows: Sequence[Record]) -> bool:
    return bool(rows) and all(name in row for row in rows for name in _OF_A_MATCH)


def _place(match: Record) -> str:
    """A match in a note or in another reading must not pass for one in the main text."""
    labels = [match[name] for name in ("note", "reading") if name in match]
    return f"{match.citation} [{', '.join(labels)}]" if labels else str(match.citation)


def _concordance_cells(match: Record) -> list[str]:
    texts, direction = [match.left, match.match, match.right], "ltr"
    # In Hebrew or Arabic, what comes before the match stands on its right.
    if _runs_leftwards(match.match + match.left + match.right):
        texts, direction = texts[::-1], "rtl"
    styles = (_ON_THE_LEFT, _MATCH, _ON_THE_RIGHT)
    cells = [_td(text, style, direction) for text, style in zip(texts, styles, strict=True)]
    return [_td(_place(match), _PLACE), *cells]


def _runs_leftwards(text: str) -> bool:
    kinds = (unicodedata.bidirectional(character) for character in text)
    return next((kind != "L" for kind in kinds if kind in ("L", "R", "AL")), False)


def _td(text: str, style: str, direction: str = "auto") -> str:
    # A dollar sign in a text must not start a formula.
    shown = escape(text).replace("$", "<span>$</span>")
    return f'<td style="{style}"><bdi dir="{direction}">{shown}</bdi></td>'


def _style(rows: Sequence[Record], name: str) -> str:
    return "" if any(isinstance(row.get(name), int | float) for row in rows) else _TEXT


def _columns(rows: Sequence[Record]) -> list[str]:
    plain = (name for row in rows for name in row if not isinstance(row[name], list | dict))
    return list(dict.fromkeys(plain))


def _cell(value: object) -> str:
    text = "" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)
    return text if len(text) <= _CELL_LENGTH else text[:_CELL_LENGTH] + "…"
