"""How sure a result is and what it depends on: designs, indices and their wording."""
