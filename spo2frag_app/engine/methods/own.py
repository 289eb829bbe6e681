"""No prediction at all: the curves are fitted to the user's own dynamic analyses."""

from spo2frag_app.engine.methods.method import Method
from spo2frag_app.engine.project import Project
from spo2frag_app.engine.results import Results


class OwnAnalyses(Method):
    name = "own"
    title = "My own results"
    phrase = "a fit to the user's own analyses"
    settings = ()
    model_uncertainty = ("typed",)
    other_measures = False
    single_records = True
    instant = True
    needs_pushover = False

    def report(self, project: Project, results: Results) -> dict[str, list[str]]:
        return {
            "fragility": [
                "The intervals and bands are percentiles of the refits. The curves come from the "
                "user's analyses, so no error of a pushover method applies to them."
            ]
        }
