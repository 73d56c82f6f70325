"""The nginx snippet that gives the static site content negotiation."""

from __future__ import annotations

import re
from urllib.parse import unquote, urlsplit

from leibiao.site.context import File, Site

# In order of preference where a client likes several equally.
_FILES = {"html": "text/html", "ttl": "text/turtle", "jsonld": "application/ld+json"}


def nginx_file(site: Site) -> File:
    path = unquote(urlsplit(site.vocabulary.base).path)
    ranges = {
        suffix: [
            re.escape(name) for name in ("*/*", media_type.partition("/")[0] + "/*", media_type)
        ]
        for suffix, media_type in _FILES.items()
    }
    template = site.environment.overlay(autoescape=False).get_template("nginx.conf")
    return "nginx.conf", template.render(
        path=re.sub(r'(["\\])', r"\\\1", path), ranges=ranges
    ) + "\n"
