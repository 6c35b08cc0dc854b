<Map>
  <Parameters>
    <Parameter name="title">Outlines alone</Parameter>
    <Parameter name="least_pixels">5</Parameter>
    <Parameter name="size_steps">24 160 900</Parameter>
  </Parameters>
  <!-- Every edge shows, but those of large and of crowded footprints are faint. -->
  <Style name="outline" filter-mode="first">
    <Rule>
      <Filter>[size] &lt;= 24</Filter>
      <LineSymbolizer stroke="#2a72c5" stroke-opacity="0.45 + 0.45 * [share]"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 160</Filter>
      <LineSymbolizer stroke="#2a72c5" stroke-opacity="0.1 + 0.6 * [share]"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 900</Filter>
      <LineSymbolizer stroke="#2a72c5" stroke-opacity="0.04 + 0.4 * [share]"/>
    </Rule>
    <Rule>
      <LineSymbolizer stroke="#2a72c5" stroke-opacity="0.03 + 0.17 * [share]"/>
    </Rule>
  </Style>
</Map>
