<?xml version='1.0' encoding='UTF-8'?>
<csw:Record xmlns:csw="http://www.opengis.net/cat/csw/2.0.2" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dct="http://purl.org/dc/terms/" xmlns:ows="http://www.opengis.net/ows">
  <dc:identifier>sample:bengal-charts</dc:identifier>
  <dc:title>Sample: Nautical charts of the Bay of Bengal</dc:title>
  <dc:type>image</dc:type>
  <dc:publisher>Sample Map Library</dc:publisher>
  <dc:date>2016-05-20</dc:date>
  <dc:subject>historical maps</dc:subject>
  <dc:subject>bathymetry</dc:subject>
  <dc:subject>Indian Ocean</dc:subject>
  <dct:abstract>Scans of printed charts, with soundings and coastlines. This is an invented sample record; it describes no real data.</dct:abstract>
  <dct:temporal>start=1880; end=1929;</dct:temporal>
  <ows:BoundingBox crs="urn:ogc:def:crs:EPSG::4326">
    <ows:LowerCorner>5 79</ows:LowerCorner>
    <ows:UpperCorner>23 98</ows:UpperCorner>
  </ows:BoundingBox>
</csw:Record>
