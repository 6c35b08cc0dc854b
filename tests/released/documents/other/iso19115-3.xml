<mdb:MD_Metadata xmlns:mdb="http://standards.iso.org/iso/19115/-3/mdb/2.0" xmlns:mri="http://standards.iso.org/iso/19115/-3/mri/1.0" xmlns:cit="http://standards.iso.org/iso/19115/-3/cit/2.0" xmlns:gco="http://standards.iso.org/iso/19115/-3/gco/1.0">
  <mdb:identificationInfo><mri:MD_DataIdentification><mri:citation><cit:CI_Citation>
    <cit:title><gco:CharacterString>Soil depths</gco:CharacterString></cit:title>
  </cit:CI_Citation></mri:citation></mri:MD_DataIdentification></mdb:identificationInfo>
</mdb:MD_Metadata>
