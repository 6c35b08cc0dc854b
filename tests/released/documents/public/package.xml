<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
      xmlns:ore="http://www.openarchives.org/ore/terms/" xmlns:cito="http://purl.org/spar/cito/">
      <ore:ResourceMap rdf:about="https://example.org/resolve/package"><ore:describes><ore:Aggregation rdf:about="https://example.org/resolve/package#aggregation">
        <ore:aggregates rdf:resource="https://example.org/resolve/plants.2"/><ore:aggregates rdf:resource="https://example.org/resolve/table"/>
      </ore:Aggregation></ore:describes></ore:ResourceMap>
      <rdf:Description rdf:about="https://example.org/resolve/plants.2"><cito:documents rdf:resource="https://example.org/resolve/table"/></rdf:Description>
    </rdf:RDF>
