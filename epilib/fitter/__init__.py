"""`epilib.fit`: a declared model, fitted to a dated table by maximum likelihood."""
