"""The front end: from the bytes of a file to a tree of nodes."""
