"""What can go wrong on our own side."""


class SuiteError(Exception):
    """The suite itself failed, and can say nothing of the solver on trial."""


class DisagreementError(Exception):
    """Our own methods contradict each other about an instance."""

    def __init__(self, topic: str, details: str) -> None:
        super().__init__(details)
        self.topic = topic


class NoVerdictError(Exception):
    """An oracle gave no answer within its limits."""
