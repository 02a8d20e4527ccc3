"""The document: its types, presets, validation, edits and safe storage."""
