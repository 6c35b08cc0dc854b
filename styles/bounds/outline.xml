<Map>
  <Parameters>
    <Parameter name="title">Outlines alone</Parameter>
  </Parameters>
  <Style name="outline">
    <Rule>
      <LineSymbolizer stroke="#0d3f78" stroke-width="1" stroke-opacity="0.9 / (1 + 1.2 * [ink])"/>
    </Rule>
  </Style>
</Map>
