"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that cannot be used. The message is one line, and names the place and the cause."""


def quoted(text: object, limit: int = 60) -> str:
    """Someone else's text, made short and free of control characters for a message.

    >>> quoted("a\\x1b[2Jb")
    "'a\\\\x1b[2Jb'"
    """
    shown = str(text)
    return repr(shown if len(shown) <= limit else shown[:limit] + "...")
