"""The first page of the brief, in a director's words. Importing any of it loads no solver."""
