<DryadDataPackage xmlns:dcterms="http://purl.org/dc/terms/"><dcterms:identifier>seeds</dcterms:identifier><dcterms:title>Seed weights</dcterms:title></DryadDataPackage>
