<Map>
  <Parameters>
    <Parameter name="title">The same in blue</Parameter>
    <Parameter name="legend">1 5 20 100</Parameter>
    <Parameter name="clusters">true</Parameter>
  </Parameters>
  <Style name="point" filter-mode="first">
    <Rule>
      <Filter>[count] = 1</Filter>
      <MarkersSymbolizer width="2 * [radius]" height="2 * [radius]" fill="#1b5fa8" fill-opacity="0.92" stroke="#ffffff" stroke-width="1.2" allow-overlap="true" ignore-placement="true"/>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 100</Filter>
      <MarkersSymbolizer width="2 * [radius]" height="2 * [radius]" fill="#1b5fa8" fill-opacity="0.92" stroke="#ffffff" stroke-width="1.2" allow-overlap="true" ignore-placement="true"/>
      <TextSymbolizer face-name="DejaVu Sans Condensed Bold" size="10" fill="#ffffff" allow-overlap="true">[label]</TextSymbolizer>
    </Rule>
    <Rule>
      <Filter>[count] &lt; 10000</Filter>
      <MarkersSymbolizer width="2 * [radius]" height="2 * [radius]" fill="#124a87" fill-opacity="0.92" stroke="#ffffff" stroke-width="1.2" allow-overlap="true" ignore-placement="true"/>
      <TextSymbolizer face-name="DejaVu Sans Condensed Bold" size="10" fill="#ffffff" allow-overlap="true">[label]</TextSymbolizer>
    </Rule>
    <Rule>
      <MarkersSymbolizer width="2 * [radius]" height="2 * [radius]" fill="#0a315e" fill-opacity="0.92" stroke="#ffffff" stroke-width="1.2" allow-overlap="true" ignore-placement="true"/>
      <TextSymbolizer face-name="DejaVu Sans Condensed Bold" size="10" fill="#ffffff" allow-overlap="true">[label]</TextSymbolizer>
    </Rule>
  </Style>
</Map>
