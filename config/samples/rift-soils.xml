<?xml version='1.0' encoding='UTF-8'?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" packageId="sample:rift-soils" system="samples">
  <dataset>
    <title>Sample: Soil moisture in the Kenyan Rift Valley</title>
    <creator>
      <organizationName>Sample Field Station</organizationName>
    </creator>
    <pubDate>2022-11-07</pubDate>
    <abstract>
      <para>Daily soil moisture at three depths under grass and maize. This is an invented sample record; it describes no real data.</para>
    </abstract>
    <keywordSet>
      <keyword>soil moisture</keyword>
      <keyword>Earth science &gt; Land &gt; Soils</keyword>
      <keyword>Kenya</keyword>
    </keywordSet>
    <coverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>34.5</westBoundingCoordinate>
          <eastBoundingCoordinate>38</eastBoundingCoordinate>
          <northBoundingCoordinate>3</northBoundingCoordinate>
          <southBoundingCoordinate>-2.5</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <temporalCoverage>
        <rangeOfDates>
          <beginDate>
            <calendarDate>2012-03-01</calendarDate>
          </beginDate>
          <endDate>
            <calendarDate>2020-02-29</calendarDate>
          </endDate>
        </rangeOfDates>
      </temporalCoverage>
    </coverage>
    <contact>
      <organizationName>Sample Field Station</organizationName>
    </contact>
  </dataset>
</eml:eml>
