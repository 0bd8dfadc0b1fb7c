"""Numbers in a sentence."""


def counted(count: int, noun: str) -> str:
    """A count with its noun.

    >>> counted(1, "answer"), counted(2000, "answer")
    ('1 answer', '2,000 answers')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"
