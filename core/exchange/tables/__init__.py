"""Statistical tables, in any usual layout, as figures by place, indicator and year."""
