<Map>
  <Parameters>
    <Parameter name="title">Dots, darker where records gather</Parameter>
  </Parameters>
  <Style name="point" filter-mode="first">
    <Rule>
      <Filter>[ink] &lt; 0.05</Filter>
      <MarkersSymbolizer width="7 + min(7, 1.5 * log([count]))" height="7 + min(7, 1.5 * log([count]))" fill="#d9480f" stroke="#ffffff" stroke-width="1.2" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 3</Filter>
      <DotSymbolizer width="3" height="3" fill="#f08c3a" opacity="0.85"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 20</Filter>
      <DotSymbolizer width="4" height="4" fill="#d9480f" opacity="0.9"/>
    </Rule>
    <Rule>
      <DotSymbolizer width="5" height="5" fill="#7a1f05"/>
    </Rule>
  </Style>
</Map>
