"""Writers for the formats that thesaurus and library systems import."""
