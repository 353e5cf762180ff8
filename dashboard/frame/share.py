"""The Share menu: a link to what is on show, and its QR code."""

from urllib.parse import urlsplit

import streamlit as st
from streamlit import config

import reliacore as rc
from dashboard.server import addresses, site
from dashboard.session import links, view
from dashboard.session.state import workspace
from dashboard.teaching.lessons import player
from dashboard.ui import text
from dashboard.ui.results import file_stem

_MOST_IN_CODE = 2_953  # Bytes in the largest QR code.
_ENLARGED = "enlarged link"


def menu(page: str) -> None:
    popover = st.popover(
        "Share", icon=":material/link:", key="share", on_change="rerun", width="stretch"
    )
    if link := st.session_state.get(_ENLARGED):
        _large_code(link)
    if not popover.open:
        return
    with popover:
        if link := _link(page):
            _show_link(link)
        else:
            _offer_file(workspace().system, has_lesson=player.scene_on(page) is not None)


def _link(page: str) -> str | None:
    """Of a lesson's scene, it holds only what the visitor has changed."""
    system, scene = workspace().system, player.scene_on(page)
    if scene is None and page == "practice":
        settings = view.completed(page, view.on_show(page, {}))
        # A generated exercise does not need the lecturer's system, so the student keeps their own.
        is_needed = settings["source"] == "own"
        return links.share_link(_address(page), system if is_needed else None, settings)
    if scene is None:
        return links.share_link(_address(page), system, view.on_show(page, {}))
    more = {**view.on_show(page, scene.view), **player.link_parameters()}
    return links.share_link(_address(page), None if system == scene.system else system, more)


def _address(page: str) -> str:
    path = page if page != "build" else ""
    if site.options.public_url:
        return f"{site.options.public_url}/{path}"
    own, host = st.context.url or "", config.get_option("server.address")
    if _is_private(own) and host in ("0.0.0.0", "::"):  # The lecturer's own "localhost".
        return f"{addresses.to_share(host, config.get_option('server.port'))}{site.prefix()}/{path}"
    return own


def _is_private(address: str) -> bool:
    return addresses.is_loopback(urlsplit(address).hostname or "")


def _show_link(link: str) -> None:
    fits = len(link) <= _MOST_IN_CODE
    with st.container(horizontal=True):
        with st.container(width=330):
            text.plain("This address opens this page, with its settings and the system.")
            st.code(link, None, wrap_lines=True, height=90)
            if _is_private(link):
                text.small(
                    "Only this machine can open it. To serve a room, start Reliacore with --host."
                )
            if not fits:
                text.small("It is too long for a QR code.")
        if fits:
            with st.container(width=180, gap="xsmall"):
                st.html(_code(link, "100%"))
                st.button("Show it to the room", on_click=_enlarge, args=(link,), width="stretch")


def _enlarge(link: str) -> None:
    st.session_state.update({_ENLARGED: link, "share": False})


@st.dialog(
    "Scan to open this page",
    width="medium",
    on_dismiss=lambda: st.session_state.pop(_ENLARGED, None),
)
def _large_code(link: str) -> None:
    st.html(_code(link, "min(100%, 100vh - 11rem)"))


def _code(link: str, size: str) -> str:
    import segno  # Late, since few visits need it.

    source = segno.make_qr(link, "L").png_data_uri(scale=8)
    return f'<img class="rc-code" alt="QR code of the link" style="width: {size}" src="{source}">'


def _offer_file(system: rc.System, *, has_lesson: bool) -> None:
    if has_lesson:
        text.plain("With the lesson, this is too large for a link. Hand out the lesson's file.")
    else:
        text.plain("The system is too large for a link. Hand out this file instead.")
    st.download_button(
        "System file", rc.dumps(system), f"{file_stem(system)}.json", on_click="ignore"
    )
