"""A few parameters fitted within ranges that the analyst chooses, for any model."""
