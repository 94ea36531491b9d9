"""Results as a notebook or a prompt shows them. All text is escaped."""

from collections.abc import Sequence
from html import escape

from ._records import Record

ROWS_SHOWN = 20
_CELL_LENGTH = 300
_CONCORDANCE = {
    "citation": "text-align:left;opacity:.7",
    "left": "text-align:right;white-space:pre-wrap;padding-right:0",
    "match": "text-align:center;font-weight:bold;padding-left:0;padding-right:0",
    "right": "text-align:left;white-space:pre-wrap;padding-left:0",
}


def as_html(rows: Sequence[Record], total: int, remarks: Sequence[str]) -> str:
    columns, head = _columns(rows), ""
    is_concordance = columns == list(_CONCORDANCE)
    if not is_concordance:
        head = "<tr>" + "".join(f"<th>{escape(name)}</th>" for name in columns) + "</tr>"
    body = ""
    for row in rows:
        body += "<tr>"
        for name in columns:
            is_number = isinstance(row.get(name), int | float)
            style = _CONCORDANCE[name] if is_concordance else "" if is_number else "text-align:left"
            # A dollar sign in a text must not start a formula.
            text = escape(_cell(row.get(name))).replace("$", "<span>$</span>")
            body += f'<td style="{style}"><bdi>{text}</bdi></td>'
        body += "</tr>"
    foot = "<br>".join(escape(line) for line in (_summary(len(rows), total), *remarks))
    return (
        f'<table class="tex2jax_ignore mathjax_ignore"><thead>{head}</thead><tbody>{body}</tbody>'
        f"</table><p>{foot}</p>"
    )


def as_text(rows: Sequence[Record], total: int, remarks: Sequence[str]) -> str:
    columns = _columns(rows)
    if columns == list(_CONCORDANCE):
        lines = [f"{row.citation}: {row.left}[{row.match}]{row.right}" for row in rows]
    else:
        lines = ["\t".join(_cell(row.get(name)) for name in columns) for row in rows]
        lines[:0] = ["\t".join(columns)] if rows else []
    return "\n".join([*lines, _summary(len(rows), total), *remarks])


def alternative(looser: Record) -> str:
    """What a looser search finds, and how to ask for it."""
    if looser.added:
        change = f" ({looser.option}={looser.get('value', True)!r})"
    else:
        # It may have been `not_within`, and the description says enough.
        change = "" if looser.option == "within" else f" (without {looser.option})"
    return f"{looser.total:,} {looser.description}{change}"


def _columns(rows: Sequence[Record]) -> list[str]:
    if rows and all(name in row for row in rows for name in _CONCORDANCE):
        return list(_CONCORDANCE)
    plain = (name for row in rows for name in row if not isinstance(row[name], list | dict))
    return list(dict.fromkeys(plain))


def _cell(value: object) -> str:
    text = "" if value is None else f"{value:.2f}" if isinstance(value, float) else str(value)
    return text if len(text) <= _CELL_LENGTH else text[:_CELL_LENGTH] + "…"


def _summary(shown: int, total: int) -> str:
    return f"{total:,} in all" if shown == total else f"The first {shown} of {total:,}"
