<Map>
  <Parameters>
    <Parameter name="title">Coasts and borders alone, to lay over data</Parameter>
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
</Map>
