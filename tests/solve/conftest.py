import pytest

from kplex_graphdb.search.models import Model


@pytest.fixture(params=["with heuristics", "search alone"])
def heuristics(request, monkeypatch):
    """The heuristics solve most small graphs, and would hide a fault in the search."""
    if request.param == "search alone":
        method, none = Model.method, {"first_group": lambda graph, k, offered: offered[:0], "climb": None}
        monkeypatch.setattr(Model, "method", lambda model, name: method(model, name)._replace(**none))
