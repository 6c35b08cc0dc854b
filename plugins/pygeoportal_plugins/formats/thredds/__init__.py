"""The catalogues of THREDDS and Hyrax servers."""
