"""What the package raises."""


class Error(Exception):
    """PepLab could not do its work. A solver that finds no proof is no error, but a result's status."""


class InputError(Error, ValueError):
    """The model, a parameter, an option or a file is wrong, or is over a limit."""


class PepLabWarning(UserWarning):
    """A result does not say quite what its number suggests, as when a float had to be rounded."""
