"""The list of theories. They hear of each term in this order."""

from collections.abc import Callable
from typing import Final

from hcongr.closure.closure import Closure
from hcongr.closure.theory import Theory
from hcongr.theories.ac.operators import Operators
from hcongr.theories.acyclicity import Acyclicity
from hcongr.theories.apartness import Apartness
from hcongr.theories.arithmetic.fins import Fins
from hcongr.theories.arithmetic.theory import Arithmetic
from hcongr.theories.beta import Beta
from hcongr.theories.binder_congruence import Binders
from hcongr.theories.booleans import Booleans
from hcongr.theories.casts import Casts
from hcongr.theories.conditionals import Conditionals
from hcongr.theories.connectives import Connectives
from hcongr.theories.constructors import Constructors
from hcongr.theories.distances import Distances
from hcongr.theories.eliminators import Eliminators
from hcongr.theories.equalities import Equalities
from hcongr.theories.match_reduction import Matches
from hcongr.theories.offsets import Offsets
from hcongr.theories.partial_constructors import PartialConstructors
from hcongr.theories.proof_irrelevance import Proofs
from hcongr.theories.relations.relations import Relations
from hcongr.theories.subsingletons import Subsingletons
from hcongr.theories.types import Types
from hcongr.theories.unfolding import Unfolding

# Proofs by these and by congruence need no axiom but `eq_of_heq`.
CONVERSION_THEORIES: Final[list[Callable[[Closure], Theory]]] = [Types, Unfolding, Binders]
PLAIN_THEORIES: Final[list[Callable[[Closure], Theory]]] = [*CONVERSION_THEORIES, Constructors]

THEORIES: Final[list[Callable[[Closure], Theory]]] = [
    *CONVERSION_THEORIES,
    Proofs,
    Subsingletons,
    Casts,
    Beta,
    Equalities,
    Connectives,
    Constructors,
    Acyclicity,
    Apartness,
    Booleans,
    Conditionals,
    Offsets,
    Distances,
    Eliminators,
    Matches,
    PartialConstructors,
    Relations,
    Operators,
    Fins,
    Arithmetic,
]
