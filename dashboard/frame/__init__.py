"""The script that Streamlit runs, and what it draws around every page."""
