<MD_Metadata xmlns="http://www.isotc211.org/2005/gmd" xmlns:gco="http://www.isotc211.org/2005/gco"
      xmlns:gml="http://www.opengis.net/gml"><fileIdentifier><gco:CharacterString>nests</gco:CharacterString></fileIdentifier>
      <dateStamp><gco:Date>2020-02-02</gco:Date></dateStamp>
      <identificationInfo><MD_DataIdentification>
        <citation><CI_Citation><title><gco:CharacterString>Nests of rare eagles</gco:CharacterString></title></CI_Citation></citation>

        <descriptiveKeywords><MD_Keywords></MD_Keywords>
        </descriptiveKeywords><extent><EX_Extent><geographicElement><EX_GeographicBoundingBox><westBoundLongitude><gco:Decimal>-120</gco:Decimal></westBoundLongitude><southBoundLatitude><gco:Decimal>30</gco:Decimal></southBoundLatitude><eastBoundLongitude><gco:Decimal>-110</gco:Decimal></eastBoundLongitude><northBoundLatitude><gco:Decimal>40</gco:Decimal></northBoundLatitude></EX_GeographicBoundingBox></geographicElement></EX_Extent></extent>
      </MD_DataIdentification></identificationInfo>
      <distributionInfo><MD_Distribution><transferOptions><MD_DigitalTransferOptions>
      </MD_DigitalTransferOptions></transferOptions></MD_Distribution></distributionInfo>
    </MD_Metadata>
