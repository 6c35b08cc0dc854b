<Map>
  <Parameters>
    <Parameter name="title">Green areas, lines and points</Parameter>
  </Parameters>
  <Style name="area">
    <Rule>
      <PolygonSymbolizer fill="#2f9e6e" fill-opacity="0.35"/>
      <LineSymbolizer stroke="#17684a" stroke-width="1"/>
    </Rule>
  </Style>
  <Style name="line">
    <Rule>
      <LineSymbolizer stroke="#17684a" stroke-width="1.6" stroke-linejoin="round" stroke-linecap="round"/>
    </Rule>
  </Style>
  <Style name="point">
    <Rule>
      <MarkersSymbolizer width="8" height="8" fill="#2f9e6e" stroke="#ffffff" stroke-width="1" allow-overlap="true" ignore-placement="true"/>
    </Rule>
  </Style>
</Map>
