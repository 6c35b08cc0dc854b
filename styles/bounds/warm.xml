<Map>
  <Parameters>
    <Parameter name="title">The same in red, for blue base maps</Parameter>
    <Parameter name="legend">1 10 100 1000</Parameter>
    <Parameter name="vast_pixels">160</Parameter>
  </Parameters>
  <!-- Large footprints only tint the map, however many they are. -->
  <Style name="wash">
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.13, 0.1 + 0.01 * log([count]))" gamma="0"/>
    </Rule>
  </Style>
  <Style name="cover">
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.85, 0.13 + 0.055 * log([count]) + 0.007 * log([count]) * log([count]))" gamma="0"/>
    </Rule>
  </Style>
  <!-- Outlines fade as they crowd, and the shade takes over. -->
  <Style name="outline" filter-mode="first">
    <Rule>
      <Filter>[ink] &lt; 0.8</Filter>
      <LineSymbolizer stroke="#8a2a05" stroke-width="1" stroke-opacity="0.85 / (1 + 45 * [ink] * [ink])"/>
    </Rule>
  </Style>
</Map>
