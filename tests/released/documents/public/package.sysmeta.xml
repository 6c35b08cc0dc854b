<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>package</identifier>
      <formatId>http://www.openarchives.org/ore/terms</formatId><checksum algorithm="MD5">9b4548ec97a0776ad808269d0e074fa9</checksum><rightsHolder>ana</rightsHolder>
      <accessPolicy><allow><subject>public</subject><permission>read</permission></allow></accessPolicy><size>702</size></d1:systemMetadata>
