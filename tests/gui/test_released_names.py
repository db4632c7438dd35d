"""The commands that released macros run, and the view providers that released documents name."""

import pkgutil

import FreeCADGui

from support import api

RELEASED = api.released()


def test_every_released_command_is_registered():
    assert set(RELEASED["commands"]) - set(FreeCADGui.listCommands()) == set()


def test_the_view_providers_that_documents_name_have_not_moved():
    providers = map(pkgutil.resolve_name, RELEASED["view_providers"])
    assert [f"{one.__module__}:{one.__name__}" for one in providers] == RELEASED["view_providers"]
