<eml:eml xmlns:eml="eml://ecoinformatics.org/eml-2.1.1" packageId="demo.1.3">
      <dataset><title>Harvested tides</title>
      <creator><individualName><givenName>Eva</givenName><surName>Example</surName></individualName></creator><pubDate>2018</pubDate>
      <coverage><geographicCoverage><boundingCoordinates><westBoundingCoordinate>0</westBoundingCoordinate><southBoundingCoordinate>-70</southBoundingCoordinate><eastBoundingCoordinate>10</eastBoundingCoordinate><northBoundingCoordinate>-60</northBoundingCoordinate></boundingCoordinates></geographicCoverage></coverage></dataset></eml:eml>
