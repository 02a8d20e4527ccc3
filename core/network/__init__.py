"""The contact-network model: its graph, its scenario and its runs."""
