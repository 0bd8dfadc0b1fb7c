"""The paper's claims as properties, tested on small instances against its definitions."""
