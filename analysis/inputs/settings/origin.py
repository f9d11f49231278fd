"""`imported.yml`: the run that a folder was imported from, for every fit to be compared with.

`import` writes this file, and no model reads it.
"""

from pydantic import Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name, Number, Positive

ORIGIN_FILE = "imported.yml"


class Gap(Section):
    """How far a `quantity`, named in words, is above the source's, as a share of the source's.

    `share` is None if the model gives no value for it.
    """

    quantity: Name
    share: Number | None = None


class Origin(Section):
    """The contents of `imported.yml`.

    The biomass and MSY are those of the source's own output, where it has any. `largest_gap` is
    from the imported model at the source's stored values, and is None if the two were not compared.
    `dropped_data` names what the source fitted and this folder lacks, and `altered` what makes the
    stock behave differently here. `fingerprint` is a hash of the data and the model as imported.
    """

    program: Name
    unfished_biomass_t: Positive | None = None
    spawning_biomass_t: dict[int, Positive] = Field(default_factory=dict)
    msy_t: Positive | None = None
    largest_gap: Gap | None = None
    dropped_data: tuple[str, ...] = ()
    altered: tuple[str, ...] = ()
    fingerprint: str = ""
