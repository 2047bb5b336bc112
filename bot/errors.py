"""Faults in the set-up. They stand apart so that catching one imports nothing slow."""


class SettingsError(Exception):
    """One plain sentence, which never holds a setting's value."""


class StoreUnavailableError(Exception):
    """The database cannot be used now. The message names the kind of fault, and never a statement or its values."""
