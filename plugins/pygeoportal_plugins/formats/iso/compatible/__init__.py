"""A stored ISO 19139 document, changed no more than it takes to pass by the schemas of 2006."""
