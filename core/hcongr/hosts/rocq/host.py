"""Rocq's names for the prelude's constants."""

from hcongr.hosts.host import Host
from hcongr.hosts.rocq import counterparts
from hcongr.kernel.declarations import naturals
from hcongr.kernel.terms import Numeral, Term, apply, numeral


class Rocq(Host):
    """Rocq as a host.

    Without `unfolds` it shares only the connectives, and `nat` is a datatype like any other.
    """

    def __init__(self, unfolds: bool) -> None:
        shared = (
            {**counterparts.CONNECTIVES, **counterparts.DATA}
            if unfolds
            else counterparts.CONNECTIVES
        )
        super().__init__(shared, counterparts.LEMMAS)
        self.unfolds = unfolds

    def read_application(self, head: Term, args: list[Term]) -> Term:
        if head is naturals.zero:
            return numeral(0)
        if head is naturals.succ and args and isinstance(args[0], Numeral):
            return numeral(args[0].value + 1)
        return apply(head, args)
