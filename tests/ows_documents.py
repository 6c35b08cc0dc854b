"""Small capabilities documents."""

from xml.sax.saxutils import escape

XLINK = 'xmlns:xlink="http://www.w3.org/1999/xlink"'
OWS = f'xmlns:ows="http://www.opengis.net/ows/1.1" {XLINK}'


def resource(url):
    return f'<OnlineResource xlink:href="{escape(url)}"/>'


def layer(name, *inner):
    return f"<Layer><Name>{name}</Name><Title>{name.title()}</Title>{''.join(inner)}</Layer>"


def degrees(west, south, east, north):
    sides = {"westBoundLongitude": west, "eastBoundLongitude": east}
    sides |= {"southBoundLatitude": south, "northBoundLatitude": north}
    bounds = "".join(f"<{side}>{value}</{side}>" for side, value in sides.items())
    return f"<EX_GeographicBoundingBox>{bounds}</EX_GeographicBoundingBox>"


def wms(*inner, address="https://maps.example.org/ows?", version="1.3.0", about="", sequence=1):
    tag = "WMS_Capabilities" if version == "1.3.0" else "WMT_MS_Capabilities"
    space = 'xmlns="http://www.opengis.net/wms"' if version == "1.3.0" else ""
    way = f"<DCPType><HTTP><Get>{resource(address)}</Get></HTTP></DCPType>" if address else ""
    return f"""<{tag} {space} {XLINK} version="{version}" updateSequence="{sequence}">
      <Service><Title>County maps</Title>{about}</Service>
      <Capability><Request><GetMap><Format>image/png</Format>{way}</GetMap></Request>
      <Layer><Title>All</Title>{"".join(inner)}</Layer></Capability></{tag}>""".encode()


def wfs(*names, address="https://maps.example.org/ows?"):
    prefixes = " ".join(f'xmlns:{one}="urn:{one}"' for one in sorted({name.split(":")[0] for name in names}))
    types = "".join(f"<FeatureType><Name>{name}</Name></FeatureType>" for name in names)
    listed = "".join(f"<ows:Value>{name}</ows:Value>" for name in names)
    return f"""<WFS_Capabilities xmlns="http://www.opengis.net/wfs/2.0" {OWS} {prefixes} version="2.0.0">
      <ows:ServiceIdentification><ows:Title>County features</ows:Title></ows:ServiceIdentification>
      <ows:OperationsMetadata><ows:Operation name="GetFeature">
      <ows:DCP><ows:HTTP><ows:Get xlink:href="{escape(address)}"/></ows:HTTP></ows:DCP>
      <ows:Parameter name="typeNames">{listed}</ows:Parameter></ows:Operation></ows:OperationsMetadata>
      <FeatureTypeList>{types}</FeatureTypeList></WFS_Capabilities>""".encode()


def wmts(base, restful, inner=""):
    encoding = '<ows:Constraint name="GetEncoding"><ows:AllowedValues><ows:Value>KVP</ows:Value></ows:AllowedValues>'
    way = f'<ows:DCP><ows:HTTP><ows:Get xlink:href="{base}?">{encoding}</ows:Constraint></ows:Get></ows:HTTP></ows:DCP>'
    operations = "".join(
        f'<ows:Operation name="{name}">{way}</ows:Operation>' for name in ("GetCapabilities", "GetTile")
    )
    template = f"{base}/1.0.0/relief/{{TileMatrix}}/{{TileRow}}/{{TileCol}}.png"
    tiles = f'<ResourceURL format="image/png" resourceType="tile" template="{template}"/>'
    own = f'<ServiceMetadataURL xlink:href="{base}/1.0.0/WMTSCapabilities.xml"/>'
    return f"""<Capabilities xmlns="http://www.opengis.net/wmts/1.0" {OWS} version="1.0.0">
      <ows:ServiceIdentification><ows:Title>County tiles</ows:Title></ows:ServiceIdentification>
      {"" if restful else f"<ows:OperationsMetadata>{operations}</ows:OperationsMetadata>"}
      <Contents><Layer><ows:Title xml:lang="en">Relief</ows:Title><ows:Identifier>relief</ows:Identifier>{inner}
      <Style isDefault="true"><ows:Identifier>default</ows:Identifier></Style><Format>image/png</Format>
      <TileMatrixSetLink><TileMatrixSet>world</TileMatrixSet></TileMatrixSetLink>{tiles if restful else ""}</Layer>
      <TileMatrixSet><ows:Identifier>world</ows:Identifier>
      <ows:BoundingBox crs="urn:ogc:def:crs:EPSG::4326"><ows:LowerCorner>-90 -180</ows:LowerCorner>
      <ows:UpperCorner>90 180</ows:UpperCorner></ows:BoundingBox>
      <ows:SupportedCRS>urn:ogc:def:crs:EPSG::4326</ows:SupportedCRS>
      <TileMatrix><ows:Identifier>0</ows:Identifier><ScaleDenominator>279541132.0143589</ScaleDenominator>
      <TopLeftCorner>90 -180</TopLeftCorner><TileWidth>256</TileWidth><TileHeight>256</TileHeight>
      <MatrixWidth>2</MatrixWidth><MatrixHeight>1</MatrixHeight></TileMatrix></TileMatrixSet></Contents>
      {own if restful else ""}</Capabilities>""".encode()
