"""The optional part of the model protocol that lets a prior bear on a derived quantity.

A model offers it in three steps.

1. It writes one `objective_function` that gives the log of a quantity, with its gradient. That
   function's data is a `Wanted`. `delay_difference/derived.py` is an example.
2. Its `objective` is a `Likelihood`, which carries that function wherever the objective goes.
3. It tells `configure_parameters` which of the quantities are `refused`, because they cannot vary.
"""

from typing import Any, NamedTuple

from analysis.core.compiled import Objective
from analysis.models.parameters import CATCHABILITY, DERIVED

FIRST_DEPLETION, FINAL_DEPLETION, UNFISHED_BIOMASS, CATCHABILITIES = range(4)
"""The values of `Wanted.quantity`, in the order of `DERIVED` and then `CATCHABILITY`.

Only a model that sets `Parameter.uniform_catchability` is asked for the last.
"""


class Wanted(NamedTuple):
    """The address of the likelihood's own packed data, and the quantity whose log is wanted."""

    data: int
    quantity: int


class Likelihood(Objective):
    """A model's objective, which can also give the log of each derived quantity.

    The quantities are those that the model's trajectory reports: depletion in its first and last
    years, and unfished biomass in tonnes. If the objective has a `Parameter.size_penalty`,
    `unpenalised` is the same objective without it.
    """

    def __init__(
        self,
        function: Any,
        data: tuple[Any, ...],
        uses: object = None,
        *,
        log_derived: Any,
        unpenalised: "Likelihood | None" = None,
    ) -> None:
        super().__init__(function, data, uses)
        self._log_derived = log_derived
        self.unpenalised = unpenalised

    def log_of(self, name: str) -> Objective:
        """The log of the quantity with this name in `DERIVED`, as a function of theta."""
        wanted = Wanted(data=self.addresses[1], quantity=[*DERIVED, CATCHABILITY].index(name))
        return Objective(self._log_derived, wanted, uses=self)
