"""The frame that holds inputs and tabs together."""
