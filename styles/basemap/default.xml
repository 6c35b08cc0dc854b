<Map>
  <Parameters>
    <Parameter name="title">Pale land and sea</Parameter>
  </Parameters>
  <Style name="sea">
    <Rule>
      <PolygonSymbolizer fill="#d9e8f1" gamma="0"/>
    </Rule>
  </Style>
  <Style name="land">
    <Rule>
      <PolygonSymbolizer fill="#f8f6f0" gamma="0.6"/>
    </Rule>
  </Style>
  <Style name="lake">
    <Rule>
      <PolygonSymbolizer fill="#d9e8f1"/>
    </Rule>
  </Style>
  <Style name="island">
    <Rule>
      <PolygonSymbolizer fill="#f8f6f0"/>
    </Rule>
  </Style>
  <Style name="coast">
    <Rule>
      <LineSymbolizer stroke="#9fb8c7" stroke-width="0.6"/>
    </Rule>
  </Style>
  <Style name="border">
    <Rule>
      <LineSymbolizer stroke="#c4bcb0" stroke-width="0.6"/>
    </Rule>
  </Style>
</Map>
