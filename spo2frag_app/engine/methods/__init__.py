"""The methods, by name."""

from spo2frag_app.engine.methods.dynamic import Dynamic
from spo2frag_app.engine.methods.method import Method, Predictor
from spo2frag_app.engine.methods.own import OwnAnalyses
from spo2frag_app.engine.methods.spo2ida import Spo2idaMethod

__all__ = ["METHODS", "PREDICTORS", "Method"]
PREDICTORS: dict[str, Predictor] = {method.name: method for method in (Spo2idaMethod(), Dynamic())}
METHODS: dict[str, Method] = {**PREDICTORS, OwnAnalyses.name: OwnAnalyses()}
