"""The ways in which work cannot be done. None of them is a student's zero."""

from reports.language import Message


class Refusal(Exception):
    """The work could not be done, for a reason that the user can act on. Commands exit 2."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return self.message.text("en")


class Ungradable(Refusal):
    """One submission cannot be given a mark: a PDF, a damaged archive, MATLAB without Octave."""
