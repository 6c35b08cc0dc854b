<MD_Metadata xmlns="http://www.isotc211.org/2005/gmd" xmlns:gco="http://www.isotc211.org/2005/gco"
      xmlns:gml="http://www.opengis.net/gml"><fileIdentifier><gco:CharacterString>urn:x:roads/1</gco:CharacterString></fileIdentifier>
      <dateStamp><gco:Date>2020-02-02</gco:Date></dateStamp>
      <identificationInfo><MD_DataIdentification>
        <citation><CI_Citation><title><gco:CharacterString>Roads of Łódź</gco:CharacterString></title><date><CI_Date><date><gco:Date>2009-03-04</gco:Date></date><dateType><CI_DateTypeCode codeListValue="publication"/></dateType></CI_Date></date><citedResponsibleParty><CI_ResponsibleParty><organisationName><gco:CharacterString>Invented Survey Office</gco:CharacterString></organisationName><role><CI_RoleCode codeListValue="originator"/></role></CI_ResponsibleParty></citedResponsibleParty></CI_Citation></citation>
        <abstract><gco:CharacterString>Invented gravel tracks.</gco:CharacterString></abstract>
        <descriptiveKeywords><MD_Keywords><keyword><gco:CharacterString>transport</gco:CharacterString></keyword><keyword><gco:CharacterString>Land &gt; Roads</gco:CharacterString></keyword></MD_Keywords>
        </descriptiveKeywords><extent><EX_Extent><geographicElement><EX_GeographicBoundingBox><westBoundLongitude><gco:Decimal>17</gco:Decimal></westBoundLongitude><southBoundLatitude><gco:Decimal>40</gco:Decimal></southBoundLatitude><eastBoundLongitude><gco:Decimal>27</gco:Decimal></eastBoundLongitude><northBoundLatitude><gco:Decimal>50</gco:Decimal></northBoundLatitude></EX_GeographicBoundingBox></geographicElement><temporalElement><EX_TemporalExtent><extent><gml:TimePeriod><gml:beginPosition>2006</gml:beginPosition><gml:endPosition>2008</gml:endPosition></gml:TimePeriod></extent></EX_TemporalExtent></temporalElement></EX_Extent></extent>
      </MD_DataIdentification></identificationInfo>
      <distributionInfo><MD_Distribution><transferOptions><MD_DigitalTransferOptions><onLine><CI_OnlineResource><linkage><URL>https://example.org/ows?service=WMS</URL></linkage><protocol><gco:CharacterString>OGC:WMS</gco:CharacterString></protocol></CI_OnlineResource></onLine><onLine><CI_OnlineResource><linkage><URL>file:///roads.zip</URL></linkage></CI_OnlineResource></onLine>
      </MD_DigitalTransferOptions></transferOptions></MD_Distribution></distributionInfo>
    </MD_Metadata>
