"""The routes that programs use, with a module or a folder for each protocol."""
