# The configuration of `make run`.
service:
  title: Sample catalogue
  abstract: Invented records that show what pygeoportal does. None describes real data.
