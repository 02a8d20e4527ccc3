"""Only what the worked example of docs/adding-a-model.md imports, under the name that it was released with."""
