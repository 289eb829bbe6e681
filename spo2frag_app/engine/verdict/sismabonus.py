"""The Sismabonus risk class, by the conventional method of DM 58/2017 (as DM 65/2017 has it)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from spo2frag_app.engine.tables import published_column, published_rows

FIRST_DAMAGE_RATE = 0.1  # per year: the loss is nil here, and shorter return periods are not used
SLO_OVER_SLD, SLC_OVER_SLV = 1.67, 0.49  # of the rates, where only SLD and SLV are known


@dataclass(frozen=True)
class Sismabonus:
    pam: float  # the mean annual loss, as a share of the cost of rebuilding
    safety_index: float  # IS-V: the ground acceleration that reaches SLV, over the one demanded

    @property
    def pam_class(self) -> str:
        """Returns the class by PAM. Each bound belongs to the better class."""
        rows = published_rows("sismabonus_classes")
        return next(
            row["class"]
            for row in rows
            if round(100 * self.pam, 6) <= float(row["pam_percent_up_to"] or "inf")
        )

    @property
    def safety_class(self) -> str:
        """Returns the class by IS-V. Exactly 100% is A; ours: 15%, listed under both, is F."""
        percent = round(100 * self.safety_index, 6)
        if percent in (100, 15):
            percent -= 1
        rows = published_rows("sismabonus_classes")
        return next(row["class"] for row in rows if percent >= float(row["isv_percent_from"]))

    @property
    def risk_class(self) -> str:
        """Returns the worse of the two classes."""
        order = [row["class"] for row in published_rows("sismabonus_classes")]
        return max(self.pam_class, self.safety_class, key=order.index)


def mean_annual_loss(years: Mapping[str, float]) -> float:
    """Returns PAM, a ratio, from the return periods that reach SLD, SLV and any of SLO and SLC."""
    sld, slv = 1 / years["SLD"], 1 / years["SLV"]
    slo = 1 / years["SLO"] if "SLO" in years else SLO_OVER_SLD * sld
    slc = 1 / years["SLC"] if "SLC" in years else SLC_OVER_SLV * slv
    # No state is reached less often than a graver one.
    rising = np.minimum(np.maximum.accumulate([slc, slv, sld, slo]), FIRST_DAMAGE_RATE)
    losses = published_column("ntc2018_limit_states", "sismabonus_loss_ratio")[::-1]
    return float(np.trapezoid([*losses, 0], [*rising, FIRST_DAMAGE_RATE]) + rising[0])
