"""Contact networks from the files of other programs."""
