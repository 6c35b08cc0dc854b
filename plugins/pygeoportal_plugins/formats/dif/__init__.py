"""NASA's Directory Interchange Format, versions 9 and 10."""
