"""XML, for GraphML and GEXF."""

from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from dmwc_ref.errors import quoted
from dmwc_ref.formats.foreign import refusal
from dmwc_ref.formats.source import Source

_OTHERS = {"graph": "XGMML", "gxl": "GXL", "osm": "an OpenStreetMap extract", "svg": "a picture"}


def the_graph(source: Source, format: str) -> tuple[Element, Element]:
    """The root and its one graph. Files have any namespace or none, so it is dropped."""
    if (position := source.text.find("<!ENTITY")) >= 0:
        cause = "XML entity declarations are refused, as they can expand without bound"
        raise source.error(cause, source.line_at(position))
    text = source.text.lstrip()
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as error:
        line = source.line_at(len(source.text) - len(text)) + error.position[0] - 1
        cause = f"not well-formed XML, or truncated: {expat.ErrorString(error.code)}"
        raise source.error(cause, line) from None
    own = root.tag[: root.tag.find("}") + 1]
    for element in root.iter():
        element.tag = element.tag.removeprefix(own)
    if root.tag != format:
        raise refusal(source.name, _OTHERS.get(root.tag, f"XML with the root {quoted(root.tag)}"))
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise source.error(f"expected one <graph> in a <{format}>, but there are {len(graphs)}")
    return root, graphs[0]


def required(source: Source, element: Element, attribute: str) -> str:
    if (value := element.get(attribute)) is None:
        raise source.error(f"an element <{element.tag}> has no {attribute!r}")
    return value


def one_of(source: Source, word: str, meanings: dict[str, bool], what: str) -> bool:
    if word.strip().lower() not in meanings:
        choices = " or ".join(f'"{choice}"' for choice in meanings)
        raise source.error(f"{what} must be {choices}, not {quoted(word)}")
    return meanings[word.strip().lower()]
