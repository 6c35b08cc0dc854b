<Map>
  <Parameters>
    <Parameter name="title">The same as the default, of all footprints but the global ones</Parameter>
    <Parameter name="legend">1 2 5 10 20 50 100 200 500 1000 2000</Parameter>
    <Parameter name="least_pixels">5</Parameter>
  </Parameters>
  <!-- Global records are the same everywhere, so they are left out of the count. -->
  <Style name="wash">
    <Rule><PolygonSymbolizer fill="#f2d65c" fill-opacity="0.14" gamma="0"/></Rule>
  </Style>
  <Style name="cover" filter-mode="first">
    <Rule><Filter>[count] &lt; 2</Filter><PolygonSymbolizer fill="#ffe066" fill-opacity="0.55" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 3</Filter><PolygonSymbolizer fill="#fecb56" fill-opacity="0.57" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 4</Filter><PolygonSymbolizer fill="#fdba4a" fill-opacity="0.59" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 5</Filter><PolygonSymbolizer fill="#fba942" fill-opacity="0.60" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 7</Filter><PolygonSymbolizer fill="#f9983b" fill-opacity="0.61" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 10</Filter><PolygonSymbolizer fill="#f78735" fill-opacity="0.63" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 15</Filter><PolygonSymbolizer fill="#f27532" fill-opacity="0.64" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 20</Filter><PolygonSymbolizer fill="#eb6331" fill-opacity="0.65" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 30</Filter><PolygonSymbolizer fill="#e35230" fill-opacity="0.66" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 50</Filter><PolygonSymbolizer fill="#db4231" fill-opacity="0.68" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 70</Filter><PolygonSymbolizer fill="#cc3639" fill-opacity="0.69" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 100</Filter><PolygonSymbolizer fill="#bd2b41" fill-opacity="0.70" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 150</Filter><PolygonSymbolizer fill="#ae2049" fill-opacity="0.71" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 200</Filter><PolygonSymbolizer fill="#9d1a51" fill-opacity="0.72" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 300</Filter><PolygonSymbolizer fill="#8a1859" fill-opacity="0.73" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 500</Filter><PolygonSymbolizer fill="#781761" fill-opacity="0.75" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 700</Filter><PolygonSymbolizer fill="#661568" fill-opacity="0.76" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 1000</Filter><PolygonSymbolizer fill="#551262" fill-opacity="0.77" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 1500</Filter><PolygonSymbolizer fill="#441058" fill-opacity="0.78" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 2000</Filter><PolygonSymbolizer fill="#340d4f" fill-opacity="0.79" gamma="0"/></Rule>
    <Rule><PolygonSymbolizer fill="#240b47" fill-opacity="0.80" gamma="0"/></Rule>
  </Style>
</Map>
