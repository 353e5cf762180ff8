"""The Streamlit dashboard. It only shows; reliacore computes."""
