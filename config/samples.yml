# The configuration of `make run`.
service:
  title: Sample catalogue
  abstract: Invented records that show what pygeoportal does. None describes real data.

thesauri: [regions.ttl]

facets:
  - name: region
    label: Region
    index_key: keywords
    classifier: {type: term_label, scheme: "http://example.org/regions", lang: eng}
