<Map>
  <Parameters>
    <Parameter name="title">Coasts, rivers and borders alone, to lay over data</Parameter>
  </Parameters>
  <Style name="coast">
    <Rule>
      <LineSymbolizer stroke="#33424f" stroke-width="0.7" stroke-opacity="0.8"/>
    </Rule>
  </Style>
  <Style name="border">
    <Rule>
      <LineSymbolizer stroke="#33424f" stroke-width="0.5" stroke-opacity="0.5"/>
    </Rule>
  </Style>
  <Style name="river">
    <Rule>
      <Filter>[rank] = 1</Filter>
      <LineSymbolizer stroke="#33628a" stroke-width="1" stroke-opacity="0.3" stroke-linejoin="round"/>
    </Rule>
    <Rule>
      <ElseFilter/>
      <LineSymbolizer stroke="#33628a" stroke-width="0.65" stroke-opacity="0.3" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="state">
    <Rule>
      <LineSymbolizer stroke="#33424f" stroke-width="0.5" stroke-opacity="0.25" stroke-linejoin="round"/>
    </Rule>
  </Style>
</Map>
