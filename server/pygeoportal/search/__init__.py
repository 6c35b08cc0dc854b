"""Reading the catalogue as one caller."""
