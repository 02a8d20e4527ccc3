"""The workbench of the contact-network model."""
