"""The parts of a Markdown page that can be checked: its code blocks, links and headings."""

import re
import shlex
import textwrap
from collections import Counter
from dataclasses import dataclass
from urllib.parse import unquote

FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^ *\2 *$", re.M | re.S)


@dataclass
class Block:
    line: int
    language: str
    options: dict  # From the info string, such as file=study.toml.
    text: str


def line_of(match):
    return match.string.count("\n", 0, match.start()) + 1


def blocks(page):
    for match in FENCE.finditer(page):
        language, *options = shlex.split(match[3]) or [""]
        named = dict(option.partition("=")[::2] for option in options)
        yield Block(line_of(match), language, named, textwrap.dedent(match[4]))


def prose(page):
    """The page with its blocks blanked, so that lines keep their numbers."""
    return FENCE.sub(lambda match: "\n" * match[0].count("\n"), page)


def links(page):
    """The line, file and anchor of each link or picture that points within the project."""
    text = re.sub(r"`[^`\n]*`", "code", prose(page))
    for match in re.finditer(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)|(?:src|href)=\"([^\"]+)",
                             text, re.M):
        target = match[match.lastindex]
        if not re.match(r"[a-z]+:", target):
            file, _, anchor = unquote(target).partition("#")
            yield line_of(match), file, anchor


def anchors(page):
    seen = Counter()
    for heading in re.findall(r"^#+ +(.*?) *$", prose(page), re.M):
        words = re.sub(r"\]\([^)]*\)", "", heading).lower()
        anchor = re.sub(r"[^\w\- ]", "", words).replace(" ", "-")
        yield f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor
        seen[anchor] += 1
