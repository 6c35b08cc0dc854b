<eml:eml xmlns:eml="eml://ecoinformatics.org/eml-2.1.1" packageId="plants.1">
      <dataset><title>Alpine plants, first count</title>
      <creator><individualName><givenName>Eva</givenName><surName>Example</surName></individualName></creator><pubDate>2018</pubDate>
      <coverage><geographicCoverage><boundingCoordinates><westBoundingCoordinate>80</westBoundingCoordinate><southBoundingCoordinate>25</southBoundingCoordinate><eastBoundingCoordinate>90</eastBoundingCoordinate><northBoundingCoordinate>35</northBoundingCoordinate></boundingCoordinates></geographicCoverage></coverage></dataset></eml:eml>
