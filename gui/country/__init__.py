"""My country: five steps from a file to a brief."""
