"""The application and its window: start page, menus, files, recovery, self-check."""
