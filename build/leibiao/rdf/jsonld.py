"""Compact JSON-LD with its context inline: short keys, language maps, one node to a subject."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from pyoxigraph import Literal, NamedNode, Triple

from leibiao.model import MAPPINGS, NOTE_PROPERTIES
from leibiao.rdf.terms import PREFIXES, RDF, XSD, compact, key_of

_LANGUAGE_MAP = {"@container": "@language"}
_IRI = {"@type": "@id"}
_TEXTS = {
    "skos": "prefLabel altLabel hiddenLabel " + " ".join(NOTE_PROPERTIES),
    "dct": "title alternative description rights bibliographicCitation",
    "rdfs": "label comment",
    "lb": "topic",
}
_LINKS = {
    "skos": "inScheme topConceptOf hasTopConcept broader narrower related member "
    + " ".join(MAPPINGS),
    "dct": "references isReferencedBy isReplacedBy isPartOf creator license",
    "lb": "target useInstead correction subdivision",
}
# For a property's IRI: its short key, and the form of value that the key stands for.
_TERMS: dict[str, tuple[str, dict[str, str]]] = {
    **{
        PREFIXES[prefix] + name: (name, form)
        for form, by_prefix in ((_LANGUAGE_MAP, _TEXTS), (_IRI, _LINKS))
        for prefix, names in by_prefix.items()
        for name in names.split()
    },
    PREFIXES["lb"] + "note": ("noteFact", _IRI),
    PREFIXES["skos"] + "notation": ("notation", {}),
    PREFIXES["lb"] + "evidence": ("evidence", {}),
}
_STRING, _TYPE = XSD.string, RDF.type
_encode = json.JSONEncoder(ensure_ascii=False, separators=(", ", ": "), check_circular=False).encode
_compact = cache(compact)


def to_jsonld(triples: Iterable[Triple]) -> str:
    """The document, with a line for each property."""
    context, nodes = _compacted(triples)

    def members(node: dict[str, Any], indent: str) -> str:
        return ",\n".join(
            [f"{indent}{_encode(key)}: {_encode(value)}" for key, value in node.items()]
        )

    head = f'{{\n  "@context": {{\n{members(context, "    ")}\n  }},\n'
    if len(nodes) == 1:
        return f"{head}{members(nodes[0], '  ')}\n}}\n"
    graph = ",\n".join(f"    {{\n{members(node, '      ')}\n    }}" for node in nodes)
    return f'{head}  "@graph": [\n{graph}\n  ]\n}}\n'


def _compacted(triples: Iterable[Triple]) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    nodes: dict[str, dict[str, Any]] = {}
    terms: dict[str, Any] = {}
    names: set[str] = set()
    for subject, predicate, value in triples:
        identifier = key_of(subject)
        node = nodes.get(identifier) or nodes.setdefault(identifier, {"@id": identifier})
        if predicate == _TYPE and isinstance(value, NamedNode):
            names.add(name := _compact(value.value))
            _add(node, "@type", name)
            continue
        iri = predicate.value
        key, form = _TERMS.get(iri, ("", {}))
        names.add(name := _compact(iri))
        is_literal = isinstance(value, Literal)
        if form is _LANGUAGE_MAP and is_literal and value.language:
            _add(node.setdefault(key, {}), value.language, value.value)
        elif form is _IRI and not is_literal:
            _add(node, key, key_of(value))
        else:
            key = key if key and not form else name
            _add(node, key, _value(value, names))
        if key != name and key not in terms:
            terms[key] = {"@id": name, **form} if form else name
    used = {name.partition(":")[0] for name in names}
    context = {prefix: iri for prefix, iri in PREFIXES.items() if prefix in used}
    return context | terms, list(nodes.values())


def _value(value: object, names: set[str]) -> Any:
    if not isinstance(value, Literal):
        return {"@id": key_of(value)}
    if value.language:
        return {"@value": value.value, "@language": value.language}
    if value.datatype == _STRING:
        return value.value
    names.add(datatype := _compact(value.datatype.value))
    return {"@value": value.value, "@type": datatype}


def _add(holder: dict[str, Any], key: str, value: Any) -> None:
    if key not in holder:
        holder[key] = value
    elif isinstance(holder[key], list):
        holder[key].append(value)
    else:
        holder[key] = [holder[key], value]
