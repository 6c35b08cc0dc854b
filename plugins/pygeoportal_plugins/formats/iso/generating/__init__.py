"""What ISO 19139 and ISO 19115-3 write alike, made from a Record. Names have the prefixes of ISO 19115-3."""
