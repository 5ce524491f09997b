"""The inputs that a part's current fit supplies."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from numpy.typing import NDArray

from core.models import User
from core.templatetags.formats import counted
from forecasting.models import Fit, current
from forecasting.stocking.papers.limits import SHAPE
from reliability.lives import load_lives


def visible_fits(user: User | None) -> QuerySet[Fit]:
    fits: Any = current(Fit).select_related("site").defer("plot")
    return fits.visible_to(user) if user else fits  # type: ignore[no-any-return]


@dataclass(frozen=True)
class FittedPart:
    fit: Fit

    @classmethod
    def find(cls, user: User | None, part: str, site: str) -> Self:
        """With no site, the fit over all sites, or that of the user's only site with the part."""
        fits = visible_fits(user).filter(result__part__code=part)
        by_site = {fit.site.code if fit.site else "": fit for fit in fits}
        if not by_site:
            raise ValidationError({"part": f"There is no fit for a part '{part}' at your sites."})
        if not site and len(by_site) == 1:
            (site,) = by_site
        if site not in by_site:
            codes = ", ".join(sorted(filter(None, by_site)))
            raise ValidationError({"site": f"Choose a site that has a fit for {part}: {codes}."})
        return cls(by_site[site])

    def __str__(self) -> str:
        return f"{self.fit.result.part.code} at {self.fit.site or 'all sites'}"

    def require_life(self) -> None:
        beta, reason = self.fit.beta, self.fit.reason
        if beta is not None and not SHAPE.least <= beta <= SHAPE.most:
            reason = (
                f"Its shape, {beta:,.4g}, is past the limits of {SHAPE.least} to {SHAPE.most:,}."
            )
        elif beta is not None:
            return
        advice = "Choose another site, or type the shape and scale."
        raise ValidationError({"part": f"{self} has no fit to use. {reason} {advice}"})

    def life_note(self) -> str:
        fit = self.fit
        thin = ", which is thin evidence" if fit.thin_evidence else ""
        return (
            f"The fit of {self} rests on {counted(fit.failures, 'failure')}{thin}. Times are in "
            f"{fit.result.life_unit}. The fit is taken as true and preventive replacements are "
            "left out, so the part's recommendation can differ."
        )

    @cached_property
    def running(self) -> NDArray[Any]:
        """The positions that hold the part now, on machines that run."""
        part, site = self.fit.result.part, self.fit.site_id
        rows = load_lives([part])[part.pk].running
        rows = rows[rows["usage_per_day"] > 0]
        return rows if site is None else rows[rows["site"] == site]

    def ages(self, notes: list[str]) -> list[float]:
        if not self.running.size:
            raise ValidationError({"positions": f"Give this: no running machine holds {self}."})
        notes.append(f"Worked ages are those of {counted(self.running.size, 'running position')}.")
        if unknown := int((~self.running["age_known"]).sum()):
            notes.append(f"For {unknown:,} of them the age is unknown; the time watched stands in.")
        if (sizes := self.running["quantity"]).max() > 1:
            size = " to ".join(f"{each:,}" for each in sorted({sizes.min(), sizes.max()}))
            notes.append(f"One spare here is one position's set of {size} units.")
        return list(self.running["age"].tolist())

    def duration(self, notes: list[str]) -> float:
        if not self.running.size:
            raise ValidationError({"duration": f"Give this: no running machine holds {self}."})
        days = self.fit.result.horizon_days
        notes.append(f"The running time is {days:g} days' protection at the machines' mean usage.")
        return float(days * self.running["usage_per_day"].mean())
