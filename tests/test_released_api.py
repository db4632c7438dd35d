"""Nothing that a released program or document names is lost.

The commands and view providers need the window: see gui/test_released_names.py.
"""

import pkgutil

import pytest

from support import api, every_feature

RELEASED = api.released()


def test_every_public_name_takes_the_calls_that_it_took():
    now = api.public_names()
    faults = {
        name: api.broken_calls(before, now[name]) if name in now else ["lost"]
        for name, before in RELEASED["names"].items()
    }
    assert {name: found for name, found in faults.items() if found} == {}


@pytest.mark.parametrize("name", RELEASED["proxies"])
def test_the_proxies_that_documents_name_have_not_moved(name):
    proxy = pkgutil.resolve_name(name)
    assert f"{proxy.__module__}:{proxy.__name__}" == name


def test_new_objects_have_every_property_with_its_type_and_choices(doc):
    every_feature.build(doc)
    for name, properties in RELEASED["properties"].items():
        obj = doc.getObject(name)
        assert obj is not None, name
        types = {one: obj.getTypeIdOfProperty(one) for one in obj.PropertiesList}
        assert {one: types.get(one) for one in properties} == properties, name
        for one, choices in RELEASED["choices"].get(name, {}).items():
            assert set(choices) <= set(obj.getEnumerationsOfProperty(one)), (name, one)


@pytest.mark.parametrize(
    ("later", "compatible"),
    [
        (lambda a, b=1, *, c, d=1: None, True),
        (lambda a=1, b=1, e=1, *, f=1, c=1, d=1: None, True),
        (lambda a, b=1, *, c: None, False),
        (lambda a, e=1, b=1, *, c, d=1: None, False),
        (lambda a, b=1, *, d=1, c: None, False),
        (lambda a, b, *, c, d=1: None, False),
        (lambda a, *, b=1, c, d=1: None, False),
        (lambda a, /, b=1, *, c, d=1: None, False),
        (lambda a, b=1, *, c, d=1, e: None, False),
        (5, False),
    ],
)
def test_which_changes_of_parameters_count_as_a_break(later, compatible):
    before = api.parameters(lambda a, b=1, *, c, d=1: None)
    assert (api.broken_calls(before, api.parameters(later)) == []) == compatible
