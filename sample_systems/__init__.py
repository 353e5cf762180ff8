"""The system files that come with Reliacore."""
