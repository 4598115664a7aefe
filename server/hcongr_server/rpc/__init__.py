"""The `hcongr/*` methods."""
