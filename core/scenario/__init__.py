"""The document: its types, presets, validation and edits."""
