<?xml version='1.0' encoding='UTF-8'?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" packageId="sample:alpine-plants" system="samples">
  <dataset>
    <title>Sample: Alpine plants in the Alps and the Andes</title>
    <creator>
      <organizationName>Sample Field Station</organizationName>
    </creator>
    <pubDate>2018</pubDate>
    <abstract>
      <para>Species cover in permanent plots above the tree line of two ranges. This is an invented sample record; it describes no real data.</para>
    </abstract>
    <keywordSet>
      <keyword>vegetation</keyword>
      <keyword>Earth science &gt; Biosphere &gt; Vegetation</keyword>
      <keyword>France</keyword>
      <keyword>Peru</keyword>
    </keywordSet>
    <coverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>5.5</westBoundingCoordinate>
          <eastBoundingCoordinate>13.5</eastBoundingCoordinate>
          <northBoundingCoordinate>47.5</northBoundingCoordinate>
          <southBoundingCoordinate>44</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>-77.5</westBoundingCoordinate>
          <eastBoundingCoordinate>-70</eastBoundingCoordinate>
          <northBoundingCoordinate>-9</northBoundingCoordinate>
          <southBoundingCoordinate>-15</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <temporalCoverage>
        <rangeOfDates>
          <beginDate>
            <calendarDate>2001-06-01</calendarDate>
          </beginDate>
          <endDate>
            <calendarDate>2015-09-30</calendarDate>
          </endDate>
        </rangeOfDates>
      </temporalCoverage>
    </coverage>
    <contact>
      <organizationName>Sample Field Station</organizationName>
    </contact>
  </dataset>
</eml:eml>
