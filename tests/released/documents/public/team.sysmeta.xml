<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>team</identifier>
      <formatId>eml://ecoinformatics.org/eml-2.1.1</formatId><checksum algorithm="MD5">9fefa40721e04e60a372285535211afd</checksum><rightsHolder>ana</rightsHolder>
      <accessPolicy><allow><subject>field-team</subject><permission>read</permission></allow></accessPolicy><size>289</size></d1:systemMetadata>
