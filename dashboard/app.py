"""Where ``streamlit run`` starts. It looks for this very call of ``st.App``."""

import streamlit as st

from dashboard.server import site

app = st.App(site.SCRIPT, routes=site.routes(), middleware=site.MIDDLEWARE, lifespan=site.lifespan)
