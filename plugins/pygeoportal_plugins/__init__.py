"""The built-in plugins, found exactly as a third party's are."""
