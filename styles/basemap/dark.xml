<Map>
  <Parameters>
    <Parameter name="title">Dark land and sea</Parameter>
  </Parameters>
  <Style name="sea">
    <Rule>
      <PolygonSymbolizer fill="#16222e" gamma="0"/>
    </Rule>
  </Style>
  <Style name="land">
    <Rule>
      <PolygonSymbolizer fill="#2f3b47" gamma="0.6"/>
    </Rule>
  </Style>
  <Style name="lake">
    <Rule>
      <PolygonSymbolizer fill="#16222e"/>
    </Rule>
  </Style>
  <Style name="island">
    <Rule>
      <PolygonSymbolizer fill="#2f3b47"/>
    </Rule>
  </Style>
  <Style name="coast">
    <Rule>
      <LineSymbolizer stroke="#4b5d6d" stroke-width="0.6"/>
    </Rule>
  </Style>
  <Style name="border">
    <Rule>
      <LineSymbolizer stroke="#56626e" stroke-width="0.6"/>
    </Rule>
  </Style>
</Map>
