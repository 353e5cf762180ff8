"""The script that Streamlit runs. It has a folder to itself: Streamlit puts that folder on the
import path, and would run the files of a ``pages`` folder beside it as scripts of their own."""

from dashboard.frame.layout import main

main()
