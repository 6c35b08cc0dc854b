<csw:Record xmlns:csw="http://www.opengis.net/cat/csw/2.0.2" xmlns:ogc="http://www.opengis.net/ogc" xmlns:gml="http://www.opengis.net/gml" xmlns:ows="http://www.opengis.net/ows" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dct="http://purl.org/dc/terms/">
  <dc:identifier>charts</dc:identifier><dc:title>Charts across the dateline</dc:title><dc:type>image</dc:type>
  <dc:subject>bathymetry</dc:subject><dct:abstract>Invented soundings.</dct:abstract><dct:temporal>start=1880; end=1929;</dct:temporal>
  <ows:BoundingBox crs="urn:ogc:def:crs:EPSG::4326"><ows:LowerCorner>-20 170</ows:LowerCorner><ows:UpperCorner>-10 -170</ows:UpperCorner></ows:BoundingBox>
</csw:Record>
