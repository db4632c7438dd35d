"""The fixtures record what a release saved and offered, so none of them ever changes.

If a test fails on one, mend the workbench or write a migration. A new format gets new files.
"""

import hashlib

from support import REPOSITORY

SHA_256 = {
    "api-0.1.0.json": "141f69263e8c57b01fd7065af0517cf1270470159a95d11480a85641a8c474df",
    "format-1-freecad-0.20.FCStd": (
        "dcf8bc8eb25a575ec44526efdf655311f1cbd89a2c3b57f33b9167222f3e3fc5"
    ),
    "format-1-freecad-1.0.FCStd": (
        "abd5c810e0ed64e07bddafe29a84980280a84411a62be0a898c1b3265921822c"
    ),
    "format-2-freecad-0.20.FCStd": (
        "9969ccc331205e1e6a331df1f48c735304533b136075c4aafde2d9c8968fec28"
    ),
    "format-2-freecad-1.0.FCStd": (
        "54468089ad9788d0d47f77bab501c84d2811d7b6ec2d6dad85036001440cbbcb"
    ),
    "tangent-joint-format-1.FCStd": (
        "8d811714990d7220b21bdc91b1fe5b94ed556b7d8540207e77154395bc9d78b5"
    ),
}


def test_every_fixture_is_as_it_was_released():
    folder = REPOSITORY / "tests" / "fixtures"
    files = [*folder.glob("api-*.json"), *folder.glob("*.FCStd")]
    assert {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files} == SHA_256
