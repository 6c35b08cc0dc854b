<Map>
  <Parameters>
    <Parameter name="title">The same in red, for blue base maps</Parameter>
    <Parameter name="legend">1 10 100 1000</Parameter>
    <Parameter name="least_pixels">4</Parameter>
    <Parameter name="size_steps">24 160</Parameter>
    <Parameter name="vast_pixels">900</Parameter>
  </Parameters>
  <!-- Footprints far larger than a map only tint it, however many they are, and have no edge. -->
  <Style name="wash">
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="0.035" gamma="0"/>
    </Rule>
  </Style>
  <!-- The smaller they look, the stronger they are drawn. -->
  <Style name="cover" filter-mode="first">
    <Rule>
      <Filter>[size] &lt;= 24</Filter>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.85, 0.3 + 0.075 * log([count]))" gamma="0"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 160</Filter>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.26, 0.09 + 0.035 * log([count]))" gamma="0"/>
    </Rule>
    <Rule>
      <PolygonSymbolizer fill="#d1420a" fill-opacity="min(0.08, 0.04 + 0.01 * log([count]))" gamma="0"/>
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
      <LineSymbolizer stroke="#8a2a05" stroke-opacity="0.6 * pow([share], 1.3)"/>
    </Rule>
    <Rule>
      <Filter>[size] &lt;= 900</Filter>
      <LineSymbolizer stroke="#8a2a05" stroke-opacity="0.35 * pow([share], 2)"/>
    </Rule>
  </Style>
</Map>
