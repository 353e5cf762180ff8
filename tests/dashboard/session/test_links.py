import base64
import zlib

import pytest
from hypothesis import given

import reliacore as rc
from dashboard.session import links
from tests.formats.system_file.test_format_2 import FORMAT_2
from tests.formats.system_file.test_system_file import FORMAT_1
from tests.systems import systems

# Lecturers have handed out such links: these must open for ever, as they stand.
LINK_FORMAT_1 = (
    "eNqVkstug0AMRX8FeU0RpIrU8g_ddRdF1QQMsToPOhglEZp_r2cgbRZRqq7m4etj69ozdM4bxVBXOVhlEGp4I60hhx"
    "bHxtPA5Kx8vp9cdkDNY6Zsm6msV4yFqBpnBmfR8gj1DBo7jucAdVm85MCXIRJjomg1dcgUa8zQ0sieDtOKx_NCIRVL"
    "e4FHQhWCPKg_JuiXNIlPm_If2F4Zo0QyHlXM2BSSPDZKy_25KCO9T6XWjrcPYSeUe7LmDq4qF15H_pf3-pCnXW-j-Y"
    "lIvTRaV5FosCUlgm1CCtMin5z_jAhGb8gqLW7vgKxkuolhLxon85LPGagVdgqdpYccLkIqtiFfI-Z2aMkiMeAnGmlB"
    "cNj2K67zzlyB7O4A0swj4E_lMskbqbkqY1nZOPGuYZQ-2E8Y9iGlG2c_GjWNmDZs8Xe3VL0uxz6Eb_Qq5PM"
)
LINK_FORMAT_2 = (
    "eNqVUstqwzAQ_BWzZxOStIHiW3-hza2EsIllW0SvSqvQEvzv3ZUdnEOh9KSVdmZ2mNUNOh8tEjTbGhxaBQ3s0V2gBt"
    "JWHbPT3IMWv_nl7G3wTjlK0NwgZBvkNLpTgpW61YmiPmXS3jGtR2uRiWnAwP3tas31GQ3Xz7vVeqzBEkVoNutyuaK5"
    "qj8k1ddkQaNh4YjEIGZvREunxKDjxHyaNHvMfdH5FNyu_q_25sHmttRd9IlKAKL4wop4Uobpr9WAsa2m_shI8kGyi5"
    "Jdz2olNrnycdGu5SaSUcjwGi5lBdqFLPF-QKdUy88nT4NEb3zi-2GZ9pZdqkRMLAl2EfURHpXKou7pHsZZ88GDa-GX"
    "yVNyNfigXKGVYqFRzEqGz9aWRocmCfHu9H3IVPE3q6IKqGMq2fBfsryrM-Y05TLHOts9jOMP9g7ZXw"
)


def test_a_link_of_each_format_opens_whole():
    assert links.system_in(LINK_FORMAT_1) == rc.loads(FORMAT_1)
    assert links.system_in(LINK_FORMAT_2) == rc.loads(FORMAT_2)


@given(systems())
def test_a_link_holds_the_whole_system(system):
    assert links.system_in(links.share_link("page", system).removeprefix("page?s=")) == system


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" " * 21_000_000, "unpacks to more than 20 MB"),
        (FORMAT_1.replace("0.8", "8").encode(), 'Component "left": p must be'),
        (b"/etc/passwd", "cannot be opened"),
    ],
    ids=["huge", "invalid", "a path"],
)
def test_a_link_is_checked_like_any_file(content, message):
    with pytest.raises(rc.InvalidSystemError, match=message):
        links.system_in(base64.urlsafe_b64encode(zlib.compress(content)).decode())


@pytest.mark.parametrize("packed", [LINK_FORMAT_1[:-5], "é", "a", "not-a-link"])
def test_a_damaged_link_says_so(packed):
    with pytest.raises(rc.InvalidSystemError, match="cut short or damaged"):
        links.system_in(packed)
