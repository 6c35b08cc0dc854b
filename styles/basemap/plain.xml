<Map>
  <Parameters>
    <Parameter name="title">Pale land and sea, without names</Parameter>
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
    <Rule>
      <MaxScaleDenominator>20000000</MaxScaleDenominator>
      <LineSymbolizer stroke="#b3cbda" stroke-width="0.4" stroke-linejoin="round"/>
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
      <LineSymbolizer stroke="#bdb3a6" stroke-width="0.8"/>
    </Rule>
  </Style>
  <Style name="river">
    <Rule>
      <Filter>[rank] = 1</Filter>
      <LineSymbolizer stroke="#b4d0e3" stroke-width="1" stroke-linejoin="round"/>
    </Rule>
    <Rule>
      <ElseFilter/>
      <LineSymbolizer stroke="#b4d0e3" stroke-width="0.65" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="state">
    <Rule>
      <LineSymbolizer stroke="#d9d2c6" stroke-width="0.6" stroke-linejoin="round"/>
    </Rule>
  </Style>
</Map>
