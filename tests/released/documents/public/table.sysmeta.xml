<d1:systemMetadata xmlns:d1="http://ns.dataone.org/service/types/v2.0"><identifier>table</identifier>
      <formatId>text/csv</formatId><checksum algorithm="MD5">0123456789abcdef0123456789abcdef</checksum><rightsHolder>ana</rightsHolder>
      <accessPolicy><allow><subject>public</subject><permission>read</permission></allow></accessPolicy><size>4321</size><fileName>plants.csv</fileName></d1:systemMetadata>
