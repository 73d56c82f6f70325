"""The plain way to publish a graph, with no site: rdflib loads it, pySHACL checks one Core shape,
and rdflib writes Turtle and JSON-LD. Usage: baseline.py GRAPH.ttl
"""

import sys

import pyshacl
import rdflib

SHAPE = """
@prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
[] a sh:NodeShape ; sh:targetClass skos:Concept ;
    sh:property [ sh:path skos:prefLabel ; sh:uniqueLang true ] ,
        [ sh:path skos:notation ; sh:minCount 1 ; sh:maxCount 1 ] ,
        [ sh:path skos:inScheme ; sh:minCount 1 ; sh:class skos:ConceptScheme ] ,
        [ sh:path skos:broader ; sh:class skos:Concept ] .
"""

graph = rdflib.Graph().parse(sys.argv[1])
conforms, _, _ = pyshacl.validate(graph, shacl_graph=rdflib.Graph().parse(data=SHAPE))
graph.serialize(format="turtle")
graph.serialize(format="json-ld")
sys.exit(not conforms)
