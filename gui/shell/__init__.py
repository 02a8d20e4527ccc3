"""Around the workbench: the start page, menus, files, settings and recovery."""
