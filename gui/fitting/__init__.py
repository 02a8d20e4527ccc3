"""The Data tab: observations, and fitting the model to them."""
