"""The packages of CKAN and DKAN, as their APIs give them."""
