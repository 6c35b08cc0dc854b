<Map>
  <Parameters>
    <Parameter name="title">A dot for every few pixels, darker where records gather</Parameter>
    <Parameter name="legend">1 3 20 100</Parameter>
  </Parameters>
  <!-- Markers where there is room, and small dots in a crowd. -->
  <Style name="point" filter-mode="first">
    <Rule>
      <Filter>[ink] &lt; 0.1 and [count] &lt; 20</Filter>
      <MarkersSymbolizer width="7 + min(7, 1.5 * log([count]))" height="7 + min(7, 1.5 * log([count]))" fill="#d9480f" stroke="#ffffff" stroke-width="1" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <Filter>[ink] &lt; 0.1</Filter>
      <MarkersSymbolizer width="7 + min(7, 1.5 * log([count]))" height="7 + min(7, 1.5 * log([count]))" fill="#962c06" stroke="#ffffff" stroke-width="1" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 3</Filter>
      <DotSymbolizer width="3.5" height="3.5" fill="#e8661f" opacity="0.9"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 20</Filter>
      <DotSymbolizer width="4" height="4" fill="#c53a08" opacity="0.9"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 100</Filter>
      <DotSymbolizer width="4.5" height="4.5" fill="#962c06"/>
    </Rule>
    <Rule>
      <DotSymbolizer width="5" height="5" fill="#4f1502"/>
    </Rule>
  </Style>
</Map>
