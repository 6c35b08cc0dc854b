<Map>
  <Parameters>
    <Parameter name="title">Dark land and sea, with names</Parameter>
  </Parameters>
  <Style name="sea">
    <Rule>
      <PolygonSymbolizer fill="#16222e" gamma="0"/>
    </Rule>
  </Style>
  <Style name="land">
    <Rule>
      <PolygonSymbolizer fill="#2f3b47" gamma="0.6"/>
    </Rule>
  </Style>
  <Style name="lake">
    <Rule>
      <PolygonSymbolizer fill="#16222e"/>
    </Rule>
  </Style>
  <Style name="island">
    <Rule>
      <PolygonSymbolizer fill="#2f3b47"/>
    </Rule>
  </Style>
  <Style name="coast">
    <Rule>
      <LineSymbolizer stroke="#4b5d6d" stroke-width="0.6"/>
    </Rule>
  </Style>
  <Style name="border">
    <Rule>
      <LineSymbolizer stroke="#606c78" stroke-width="0.8"/>
    </Rule>
  </Style>
  <Style name="river">
    <Rule>
      <Filter>[rank] = 1</Filter>
      <LineSymbolizer stroke="#1f2f3f" stroke-width="1" stroke-linejoin="round"/>
    </Rule>
    <Rule>
      <ElseFilter/>
      <LineSymbolizer stroke="#1f2f3f" stroke-width="0.65" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="state">
    <Rule>
      <LineSymbolizer stroke="#46525e" stroke-width="0.6" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="town">
    <Rule>
      <MarkersSymbolizer width="3.6" height="3.6" fill="#aab4bd" stroke="#2f3b47" stroke-width="0.6" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="capital">
    <Rule>
      <MarkersSymbolizer width="4.4" height="4.4" fill="#2f3b47" stroke="#aab4bd" stroke-width="1.3" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="continent_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#a3adb7" text-transform="uppercase" character-spacing="1"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="large_country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="12.5" fill="#a3adb7" text-transform="uppercase" character-spacing="1.6"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10" fill="#a3adb7" text-transform="uppercase" character-spacing="0.6"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="state_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9" fill="#808c98" text-transform="uppercase" character-spacing="0.8"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="ocean_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="12.5" fill="#6689a6" character-spacing="1.2"
        halo-fill="rgba(22,34,46,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="sea_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="10.5" fill="#6689a6" character-spacing="0.3"
        halo-fill="rgba(22,34,46,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="city_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="11.5" fill="#ccd3da"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="town_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#b0b9c2"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="village_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9.5" fill="#98a3ad"
        halo-fill="rgba(40,51,62,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
</Map>
