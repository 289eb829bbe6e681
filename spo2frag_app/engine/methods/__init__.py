"""The methods, by name."""

from spo2frag_app.engine.methods.dynamic import Dynamic
from spo2frag_app.engine.methods.method import Method
from spo2frag_app.engine.methods.spo2ida import Spo2idaMethod

__all__ = ["METHODS", "Method"]
METHODS: dict[str, Method] = {method.name: method for method in (Spo2idaMethod(), Dynamic())}
