"""What all visitors share: settings, routes, the warm-up and the scheduler."""
