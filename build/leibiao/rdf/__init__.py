"""The model as RDF: its terms, its triples and their serializations."""
