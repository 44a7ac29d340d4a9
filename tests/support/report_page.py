"""Reads a report as its reader would: its text, the rows of its tables, and its plots."""

from base64 import b64decode
from html.parser import HTMLParser
from xml.etree import ElementTree


class Page(HTMLParser):
    """A page holds the text, each table row as a list of cells, and the text of each plot."""

    def __init__(self, html):
        super().__init__()
        self.text, self.tags, self.plots, self.links, self.rows = "", set(), {}, [], []
        self.first_page = self.verdict_class = ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.tags.add(tag)
        self.links += [given[key] for key in ("src", "href") if key in given]
        if given.get("id") == "verdict":
            self.verdict_class = given["class"].removeprefix("box ")
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self._cell = len(self.text)
        if tag == "img":
            svg = ElementTree.fromstring(b64decode(given["src"].partition(",")[2]))
            self.tags |= {each.tag.partition("}")[2] for each in svg.iter()}
            self.plots[given["alt"]] = "\n".join(svg.itertext())

    def handle_endtag(self, tag):
        if tag in ("td", "th"):
            self.rows[-1].append(" ".join(self.text[self._cell :].split()))
        if tag == "article":
            self.first_page = " ".join(self.text.split())

    def handle_data(self, data):
        self.text += data

    def cells(self, first: str) -> list[list[str]]:
        """Return the other cells of each row that starts with this one."""
        return [row[1:] for row in self.rows if row[0] == first]
