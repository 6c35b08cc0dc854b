<Map>
  <Parameters>
    <Parameter name="title">Pale to dark blue, which also prints in grey</Parameter>
    <Parameter name="legend">1 2 5 10 20 50 100 200 500 1000 2000</Parameter>
    <Parameter name="least_pixels">5</Parameter>
    <Parameter name="vast_pixels">200</Parameter>
  </Parameters>
  <!-- Large footprints would hide where the small ones gather, so they are left out of the count. -->
  <Style name="wash">
    <Rule><PolygonSymbolizer fill="#9cc7b0" fill-opacity="0.05" gamma="0"/></Rule>
  </Style>
  <Style name="cover" filter-mode="first">
    <Rule><Filter>[count] &lt; 2</Filter><PolygonSymbolizer fill="#b5dfb4" fill-opacity="0.55" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 3</Filter><PolygonSymbolizer fill="#98d4b6" fill-opacity="0.57" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 4</Filter><PolygonSymbolizer fill="#81ccb8" fill-opacity="0.59" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 5</Filter><PolygonSymbolizer fill="#6cc5ba" fill-opacity="0.60" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 7</Filter><PolygonSymbolizer fill="#5cbbbc" fill-opacity="0.61" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 10</Filter><PolygonSymbolizer fill="#4eb2be" fill-opacity="0.63" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 15</Filter><PolygonSymbolizer fill="#40a9c0" fill-opacity="0.64" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 20</Filter><PolygonSymbolizer fill="#339fc1" fill-opacity="0.65" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 30</Filter><PolygonSymbolizer fill="#2e93bc" fill-opacity="0.66" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 50</Filter><PolygonSymbolizer fill="#2987b8" fill-opacity="0.68" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 70</Filter><PolygonSymbolizer fill="#247bb4" fill-opacity="0.69" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 100</Filter><PolygonSymbolizer fill="#206faf" fill-opacity="0.70" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 150</Filter><PolygonSymbolizer fill="#2065aa" fill-opacity="0.71" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 200</Filter><PolygonSymbolizer fill="#215aa4" fill-opacity="0.72" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 300</Filter><PolygonSymbolizer fill="#22509f" fill-opacity="0.73" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 500</Filter><PolygonSymbolizer fill="#22469a" fill-opacity="0.75" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 700</Filter><PolygonSymbolizer fill="#1f3c8c" fill-opacity="0.76" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 1000</Filter><PolygonSymbolizer fill="#193279" fill-opacity="0.77" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 1500</Filter><PolygonSymbolizer fill="#132866" fill-opacity="0.78" gamma="0"/></Rule>
    <Rule><Filter>[count] &lt; 2000</Filter><PolygonSymbolizer fill="#0d1e54" fill-opacity="0.79" gamma="0"/></Rule>
    <Rule><PolygonSymbolizer fill="#081442" fill-opacity="0.80" gamma="0"/></Rule>
  </Style>
</Map>
