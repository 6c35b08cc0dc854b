<Map>
  <Parameters>
    <Parameter name="title">Outlines, shaded by the number of records</Parameter>
  </Parameters>
  <!-- The shade deepens slowly, so that a few global records leave the map beneath readable. -->
  <Style name="cover">
    <Rule>
      <PolygonSymbolizer fill="#1b5fa8" fill-opacity="min(0.62, 0.11 + 0.04 * log([count]) + 0.24 * [count] / ([most] + 12.0))" gamma="0"/>
    </Rule>
  </Style>
  <!-- Outlines fade as they crowd, and the shade takes over. -->
  <Style name="outline">
    <Rule>
      <LineSymbolizer stroke="#0d3f78" stroke-width="1" stroke-opacity="max(0.06, 0.95 / (1 + 40 * [ink] * [ink]))"/>
    </Rule>
  </Style>
</Map>
