<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>plants.1</identifier>
      <formatId>eml://ecoinformatics.org/eml-2.1.1</formatId><checksum algorithm="MD5">c3fc3c14da6111d69188779e42801551</checksum><rightsHolder>ana</rightsHolder>
      <accessPolicy><allow><subject>public</subject><permission>read</permission></allow></accessPolicy><size>609</size><seriesId>plants</seriesId><obsoletedBy>plants.2</obsoletedBy></d1:systemMetadata>
