"""The base of the first tab's panels."""

import contextlib
from typing import Any, ClassVar

from spo2frag_app.engine.methods import METHODS, Method
from spo2frag_app.engine.results import Results
from spo2frag_app.engine.steps import TITLES
from spo2frag_app.gui.widgets.panel import Panel
from spo2frag_app.views import fragility, ida, pushover
from spo2frag_app.views.view import View

CURVES, RESULTS = fragility.fragility_figure, fragility.results_table


class StepPanel(Panel[Results]):
    step: ClassVar[str]
    views: ClassVar[tuple[View[Any, Any], ...]] = (
        pushover.backbone_figure,
        CURVES,
        ida.ida_figure,
        RESULTS,
    )

    def __init_subclass__(cls) -> None:
        cls.title = TITLES[cls.step]

    @property
    def results(self) -> Results:
        return self.found or Results()

    @property
    def method(self) -> Method:
        return METHODS[self.project.method]

    def when_read(self, path: str) -> contextlib.AbstractContextManager[None]:
        """The rows added within are shown only for a method that reads this setting."""
        return self.when(lambda: path in self.method.settings)

    def when_predicting(self) -> contextlib.AbstractContextManager[None]:
        """The rows added within are shown only for a method that starts from a pushover."""
        return self.when(lambda: self.method.needs_pushover)
