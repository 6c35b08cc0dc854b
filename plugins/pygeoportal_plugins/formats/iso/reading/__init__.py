"""What ISO 19139 and ISO 19115-3 write alike, read into a Draft."""
