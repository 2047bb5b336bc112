"""The ppv command."""
