"""The bookkeeping that makes the walks of both kinds of RVR fast."""
