<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>plants.2</identifier>
      <formatId>eml://ecoinformatics.org/eml-2.1.1</formatId><checksum algorithm="MD5">c0f74ea033ebdfd3dbb27b71d8ea8373</checksum><rightsHolder>ana</rightsHolder>
      <accessPolicy><allow><subject>public</subject><permission>read</permission></allow></accessPolicy><size>610</size><seriesId>plants</seriesId><obsoletes>plants.1</obsoletes></d1:systemMetadata>
