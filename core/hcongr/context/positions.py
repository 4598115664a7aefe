"""Places in a command, as token numbers, so that a hole or an error can say where it is."""


class SourceError(Exception):
    """A fault in the tokens from `start` up to, but without, `end`."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.message = message
        self.start = start
        self.end = end


class TokenRange:
    """The tokens from `start` up to, but without, `end`."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end

    def error(self, message: str) -> SourceError:
        return SourceError(message, self.start, self.end)
