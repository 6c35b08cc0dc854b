<Map>
  <Parameters>
    <Parameter name="title">The same in red, for blue base maps</Parameter>
    <Parameter name="legend">1 10 100 1000</Parameter>
    <Parameter name="least_pixels">5</Parameter>
    <Parameter name="size_steps">24 160</Parameter>
    <Parameter name="vast_pixels">900</Parameter>
  </Parameters>
  <!-- Footprints far larger than a map only tint it, however many they are, and have no edge. -->
  <Style name="wash">
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="0.02" gamma="0"/>
    </Rule>
  </Style>
  <!-- The smaller they look, the stronger they are drawn. -->
  <Style name="cover" filter-mode="first">
    <Rule>
      <Filter>[size] &lt;= 24</Filter>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.8, 0.26 + 0.02 * log([count]) + 0.005 * pow(log([count]), 2))" gamma="0"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 160</Filter>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.13, 0.06 + 0.025 * log([count]))" gamma="0"/>
    </Rule>
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.04, 0.025 + 0.005 * log([count]))" gamma="0"/>
    </Rule>
  </Style>
  <!-- An edge fades where many footprints of like size overlap, and the shade takes over. -->
  <Style name="outline" filter-mode="first">
    <Rule>
      <Filter>[size] &lt;= 24</Filter>
      <LineSymbolizer stroke="#8a2a05" stroke-opacity="0.85 * [share]"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 160</Filter>
      <LineSymbolizer stroke="#8a2a05" stroke-opacity="0.5 * pow([share], 1.3)"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 900</Filter>
      <LineSymbolizer stroke="#8a2a05" stroke-opacity="0.3 * pow([share], 2)"/>
    </Rule>
  </Style>
</Map>
