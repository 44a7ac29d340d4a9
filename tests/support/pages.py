"""Reads the blocks of code in the manual's pages."""

import re
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]


def fenced(page):
    """Return each block's language, its title or "", and its text."""
    pattern = r'^( *)```(\w*)(?: title="(.*?)")?\n(.*?)^\1```'
    found = re.findall(pattern, page.read_text(), re.M | re.S)
    return [(language, title, textwrap.dedent(text)) for _, language, title, text in found]


def blocks(page, *languages):
    """Return the blocks in these languages. One with a title needs more than the page gives."""
    return [text for language, title, text in fenced(page) if language in languages and not title]


def outline(output):
    """Return its words. The numbers may differ in their last digits between machines."""
    return re.sub(r"\(\w{8}\)|evaluations \w{8}|[-+\d.]+", "", output).split()
