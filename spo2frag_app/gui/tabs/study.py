"""The second tab: IM* studies."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from spo2frag_app.engine.imstar.study import Measure, Study, run_study
from spo2frag_app.engine.notices import Notice
from spo2frag_app.engine.project import Project
from spo2frag_app.gui.panels.study import DemandsPanel, MotionsPanel
from spo2frag_app.gui.panels.study_structure import StructurePanel, read_samples_into
from spo2frag_app.gui.tabs.tab import Tab, View
from spo2frag_app.plots import study
from spo2frag_app.plots.figure import Figure


def _for_measure(index: int, build: Callable[[Project, Study, Measure], Figure]) -> View[Study]:
    return lambda project, found: (
        build(project, found, found.measures[index]) if index < len(found.measures) else None
    )


_FIGURES: dict[str, Callable[[Project, Study, Measure], Figure]] = {
    "Scatter": partial(study.scatter_figure, standardised=False),
    "z-scores": partial(study.scatter_figure, standardised=True),
    "Distribution": study.distribution_figure,
}
VIEWS: dict[str, View[Study]] = {
    **{
        f"{name}, {measure}": _for_measure(index, build)
        for index, measure in enumerate(("PGA or IM", "Sa(T1)"))
        for name, build in _FIGURES.items()
    },
    "Counted fragility": study.fragility_figure,
    "Correlations": study.correlation_table,
    "Fits and moments": study.fit_table,
    "Counts": study.count_table,
    "Samples": study.sample_table,
}


class StudyTab(Tab[Study]):
    name = "study"
    groups: ClassVar = {"IM* study": (StructurePanel, MotionsPanel, DemandsPanel)}
    views = VIEWS
    needs: ClassVar = dict.fromkeys(VIEWS, "A file of samples has one intensity measure.")
    compute = staticmethod(run_study)

    def notices(self) -> Sequence[Notice]:
        found = self.computation.value
        return found.notices if found else ()

    def take_files(self, paths: list[Path]) -> None:
        read_samples_into(self.bench, paths[0])
