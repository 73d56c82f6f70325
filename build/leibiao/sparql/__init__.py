"""SPARQL 1.1 on embedded Oxigraph. No query reaches the network or the disk."""
