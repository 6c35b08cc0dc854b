<Map>
  <Parameters>
    <Parameter name="title">Names alone, to lay over data</Parameter>
  </Parameters>
  <Style name="town">
    <Rule>
      <MarkersSymbolizer width="3.6" height="3.6" fill="#4d5258" stroke="#ffffff" stroke-width="0.6" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="capital">
    <Rule>
      <MarkersSymbolizer width="4.4" height="4.4" fill="#ffffff" stroke="#4d5258" stroke-width="1.3" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="continent_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#574f45" text-transform="uppercase" character-spacing="1"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="large_country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="12.5" fill="#574f45" text-transform="uppercase" character-spacing="1.6"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10" fill="#574f45" text-transform="uppercase" character-spacing="0.6"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="state_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9" fill="#756c60" text-transform="uppercase" character-spacing="0.8"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="ocean_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="12.5" fill="#3f6986" character-spacing="1.2"
        halo-fill="rgba(255,255,255,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="sea_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="10.5" fill="#3f6986" character-spacing="0.3"
        halo-fill="rgba(255,255,255,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="city_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="11.5" fill="#30353a"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="town_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#43484e"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="village_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9.5" fill="#53585e"
        halo-fill="rgba(255,255,255,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
</Map>
