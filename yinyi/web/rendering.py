"""Templates, and the few functions that they call."""

from importlib.metadata import version
from typing import Any
from urllib.parse import urlencode

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from yinyi.web import marking
from yinyi.web.visitors import remember, visitor_of

VERSION = version("yinyi")


def address(path: str, **query: object) -> str:
    given = {name: value for name, value in query.items() if value is not None}
    return f"{path}?{urlencode(given)}" if given else path


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(share: float) -> str:
    """Only a person's label is certain, so nothing less is rounded up to 100%."""
    return f"{min(share, 0.99) if share < 1 else share:.0%}"


_templates = Environment(
    loader=PackageLoader("yinyi.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_templates.globals.update(address=address, pieces=marking.pieces, version=VERSION)
_templates.filters.update(
    counted=counted,
    percent=percent,
    number="{:,}".format,
    region=lambda region: region.replace("-", " ").title(),
    language=marking.language_of,
    readings=marking.readings,
    web_host=marking.web_host,
)


def render(request: Request, template: str, status: int = 200, **values: Any) -> HTMLResponse:
    visitor = visitor_of(request)
    response = HTMLResponse(_templates.get_template(template).render(visitor=visitor, **values), status)
    remember(visitor, request, response)
    return response
