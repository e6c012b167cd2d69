"""A meter for tests of time limits, which must not depend on a clock."""

from flp_problems import Meter


class Countdown(Meter):
    """Expires once it has been asked that many times."""

    def __init__(self, checks):
        super().__init__()
        self.checks = checks

    def expired(self):
        self.checks -= 1
        return self.checks < 0
