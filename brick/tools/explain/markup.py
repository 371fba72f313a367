"""HTML in which text is escaped unless this module has made it."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import TypeAlias

from brick.diagnostics.excerpts import harmless


class Html(str):
    """Markup, as opposed to text."""


Content: TypeAlias = "str | Iterable[Content] | None"


def html(content: Content) -> Html:
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return Html(escape("\n".join(map(harmless, content.expandtabs(4).split("\n"))), quote=False))
    return Html("".join(map(html, content or ())))


def tag(selector: str, *children: Content, **attributes: object) -> Html:
    """`tag("p.note", "text", data_line=3)` is `<p class="note" data-line="3">text</p>`.

    An attribute that is None is left out.
    """
    name, *classes = selector.split(".")
    pairs = {"class": " ".join(filter(None, classes)) or None, **attributes}
    written = "".join(
        f' {key.replace("_", "-")}="{escape(f"{value:.1f}" if isinstance(value, float) else str(value))}"'
        for key, value in pairs.items()
        if value is not None
    )
    return Html(f"<{name}{written}>{html(children)}</{name}>")


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def note(text: str) -> Html:
    return tag("p.note", text)


def tabs(pages: Iterable[tuple[str, Content, str | None]]) -> Html:
    """Each page has a title, its content, and the key of the source line that should bring it forward."""
    pages = list(pages)
    buttons = [tag("button", _shortened(title), type="button", title=title, data_line=key) for title, _, key in pages]
    return tag("div.tabs", tag("div.tab-bar", buttons), [tag("div.tab", content) for _, content, _ in pages])


def _shortened(title: str) -> str:
    return title if len(title) <= 60 else f"{title[:26]} … {title[-30:]}"
