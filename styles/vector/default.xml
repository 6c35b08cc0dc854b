<Map>
  <Parameters>
    <Parameter name="title">Green areas, lines and points</Parameter>
    <Parameter name="least_pixels">3</Parameter>
  </Parameters>
  <!-- Where neighbours are close, outlines thin and points shrink, or they would hide each other. -->
  <Style name="area" filter-mode="first">
    <Rule>
      <Filter>[_spacing] != null and [_spacing] &lt; 20</Filter>
      <PolygonSymbolizer fill="#2f9e6e" fill-opacity="0.45"/>
      <LineSymbolizer stroke="#17684a" stroke-width="0.5" stroke-linejoin="round"/>
    </Rule>
    <Rule>
      <PolygonSymbolizer fill="#2f9e6e" fill-opacity="0.35"/>
      <LineSymbolizer stroke="#17684a" stroke-width="1" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="line" filter-mode="first">
    <Rule>
      <Filter>[_spacing] != null and [_spacing] &lt; 6</Filter>
      <LineSymbolizer stroke="#17684a" stroke-width="1" stroke-linejoin="round" stroke-linecap="round"/>
    </Rule>
    <Rule>
      <LineSymbolizer stroke="#17684a" stroke-width="1.6" stroke-linejoin="round" stroke-linecap="round"/>
    </Rule>
  </Style>
  <!-- The rim is dark, since white rims wash out the very places where points pile up. -->
  <Style name="point" filter-mode="first">
    <Rule>
      <Filter>[_spacing] != null and [_spacing] &lt; 2</Filter>
      <MarkersSymbolizer width="4" height="4" fill="#2f9e6e" fill-opacity="0.7" stroke="#0f4d36" stroke-width="0.5" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <Filter>[_spacing] != null and [_spacing] &lt; 8</Filter>
      <MarkersSymbolizer width="6" height="6" fill="#2f9e6e" fill-opacity="0.8" stroke="#0f4d36" stroke-width="0.7" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <MarkersSymbolizer width="8" height="8" fill="#2f9e6e" stroke="#0f4d36" stroke-width="1" allow-overlap="true" ignore-placement="true"/>
    </Rule>
  </Style>
</Map>
