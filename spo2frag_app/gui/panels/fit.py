"""The multilinear fit panel."""

from dataclasses import asdict, replace
from functools import partial

from spo2frag_app.engine.project import Project
from spo2frag_app.engine.pushover.backbone import (
    BACKBONE_PARAMETERS,
    SECANT,
    TRUNCATION,
    BackboneOverrides,
    FitScheme,
)
from spo2frag_app.gui.panels.step import StepPanel
from spo2frag_app.gui.widgets.fields import Binding

SCHEMES = {
    "quadrilinear": "Quadrilinear",
    "bilinear": "Bilinear",
    "elastoplastic": "Elastic-perfectly-plastic",
    "user": "User-defined",
}


class FitPanel(StepPanel):
    step = "fit"

    def build(self) -> None:
        self.choice(
            Binding(lambda project: project.fit.scheme, self._with_scheme),
            "Fit",
            SCHEMES,
            "The kind of backbone.",
        )
        with self.when(lambda: self.project.fit.scheme in ("quadrilinear", "bilinear")):
            self.number("fit.secant", SECANT, self._secant)
        self.number("fit.truncation", TRUNCATION, "not truncated")
        self.note(self._summary, faint=False)
        for name, parameter in BACKBONE_PARAMETERS.items():
            self.number(f"fit.overrides.{name}", parameter, partial(self._fitted, name))
        self.note("Grey values are fitted. Type over them, or drag the corners on the plot.")
        with self.when(
            lambda: self.project.fit.overrides.given() and self.project.fit.scheme != "user"
        ):
            self.action("Back to the fitted values", {"fit.overrides": BackboneOverrides()})

    def _secant(self) -> float | None:
        return self.results.fit.secant if self.results.fit else None

    def _fitted(self, name: str) -> float | None:
        return round(getattr(self.results.fit.backbone, name), 9) if self.results.fit else None

    def _summary(self) -> str:
        fit = self.results.fit
        return (
            f"Misfit {fit.misfit:.1%}. Branches: {', '.join(fit.backbone.branches)}." if fit else ""
        )

    def _with_scheme(self, project: Project, scheme: FitScheme) -> Project:
        """A user-defined backbone starts from the one on screen; a fit starts afresh."""
        fit = self.results.fit if scheme == "user" else None
        overrides = BackboneOverrides(**asdict(fit.backbone)) if fit else BackboneOverrides()
        return replace(project, fit=replace(project.fit, scheme=scheme, overrides=overrides))
