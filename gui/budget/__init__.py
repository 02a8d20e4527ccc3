"""The Budget tab: programmes, the best use of their money, and the analyst's own plan."""
