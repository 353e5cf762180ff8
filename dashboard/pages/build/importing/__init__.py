"""Open a file or pasted cells. Nothing is replaced until the visitor has seen what was read."""

import streamlit as st

import reliacore as rc
from dashboard.pages.build.importing import preview
from dashboard.pages.build.importing.job import File, job_for
from dashboard.session.state import workspace
from dashboard.ui import guard, text


def begin(*files: File) -> None:
    """A system file opens at once. Anything else waits for a look."""
    job = job_for(list(files))
    st.session_state.pop("import", None)
    workspace().complaint = None
    if job.found.format == "system file" and job.system:
        workspace().change(job.system, refit=True)
    else:
        st.session_state["import"] = job


def is_under_way() -> bool:
    return "import" in st.session_state


def show() -> None:
    preview.show(st.session_state["import"])


def menu() -> None:
    state = st.session_state
    upload_key = f"upload {state.setdefault('uploads', 0)}"

    menu_key = f"menu of {upload_key}"
    with st.popover("Open a file", icon=":material/upload:", key=menu_key, on_change="rerun"):
        files = st.file_uploader(
            "One file, or two: a network and its nodes, or a fault tree and its data",
            key=upload_key,
            max_upload_size=rc.MAX_FILE_BYTES // 10**6,
            accept_multiple_files=True,
            width=480,
        )
        with st.container(width=480):
            text.small(f"Reliacore reads {', '.join(rc.FORMATS)}.")
        cells = st.text_area(
            "Or paste cells from a spreadsheet", key="pasted", placeholder="from\tto\tp\ns\ta\t0.9"
        )
        is_pasted = st.button("Read the cells")
    # Not in a callback, which would not be called again if a click cut this script off.
    if files or is_pasted:
        with guard.callback():
            uploaded = [(file.name, file.getvalue()) for file in files]
            begin(*uploaded or [("Pasted table", cells.encode())])
        state["uploads"] += 1  # A fresh menu: closed, and able to open the same file again.
        st.rerun()
