"""The table of methods must match the names that a study file may give."""

import pytest

from betaline_schema.study.methods import METHODS
from betaline_services.analysis import learning, methods
from tests.support.stepping import study


def test_the_table_has_exactly_the_methods_of_the_schema():
    assert methods.METHODS.keys() == METHODS.keys()


@pytest.mark.parametrize("name", METHODS)
def test_a_method_can_learn_a_surface_if_the_schema_says_so(name):
    assert bool(methods.entry(name).build_surface) == ("surface" in METHODS[name].ANSWERS)


def test_a_method_that_the_table_lacks_is_an_error_and_does_not_run_as_auto(monkeypatch):
    monkeypatch.delitem(methods.METHODS, "aegpr")
    with pytest.raises(LookupError, match='unknown method "aegpr"'):
        learning.advance(study("aegpr"), [], [], None, 1, 10)
