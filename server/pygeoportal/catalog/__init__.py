"""The store, the index that follows it, and the ways in and out."""
