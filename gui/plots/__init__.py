"""Charts: plain descriptions, drawn on screen by pyqtgraph and into files by a painter."""
