"""/editor: writing a record, or changing one."""
