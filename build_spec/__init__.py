"""Set-up, freezing, installers, and the checks of what they make."""
