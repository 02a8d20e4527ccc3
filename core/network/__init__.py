"""Contact networks as values: the graph, everyone's state, and ways to make and change them."""
