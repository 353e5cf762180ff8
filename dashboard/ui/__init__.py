"""What pages are made of, apart from widgets: text, numbers, controls and error handling."""
