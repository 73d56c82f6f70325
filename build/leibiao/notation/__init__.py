"""Class numbers: read, explain, compose and file them. Nothing here imports an RDF library."""
