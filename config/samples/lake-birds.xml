<?xml version='1.0' encoding='UTF-8'?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" packageId="sample:lake-birds" system="samples">
  <dataset>
    <title>Sample: Breeding birds at a boreal lake</title>
    <creator>
      <organizationName>Sample Field Station</organizationName>
    </creator>
    <pubDate>2012</pubDate>
    <abstract>
      <para>Counts of nests along the shore of one lake. This is an invented sample record; it describes no real data.</para>
    </abstract>
    <keywordSet>
      <keyword>birds</keyword>
      <keyword>Earth science &gt; Biosphere &gt; Animals</keyword>
      <keyword>Canada</keyword>
    </keywordSet>
    <coverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>-105.6</westBoundingCoordinate>
          <eastBoundingCoordinate>-105.6</eastBoundingCoordinate>
          <northBoundingCoordinate>55.1</northBoundingCoordinate>
          <southBoundingCoordinate>55.1</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <temporalCoverage>
        <rangeOfDates>
          <beginDate>
            <calendarDate>1974</calendarDate>
          </beginDate>
          <endDate>
            <calendarDate>2010</calendarDate>
          </endDate>
        </rangeOfDates>
      </temporalCoverage>
    </coverage>
    <contact>
      <organizationName>Sample Field Station</organizationName>
    </contact>
  </dataset>
</eml:eml>
