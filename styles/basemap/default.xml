<Map>
  <Parameters>
    <Parameter name="title">Pale land and sea, with names</Parameter>
  </Parameters>
  <Style name="sea">
    <Rule>
      <PolygonSymbolizer fill="#d9e8f1" gamma="0"/>
    </Rule>
  </Style>
  <Style name="land">
    <Rule>
      <PolygonSymbolizer fill="#f8f6f0" gamma="0.6"/>
    </Rule>
  </Style>
  <Style name="lake">
    <Rule>
      <PolygonSymbolizer fill="#d9e8f1"/>
    </Rule>
    <Rule>
      <MaxScaleDenominator>20000000</MaxScaleDenominator>
      <LineSymbolizer stroke="#b3cbda" stroke-width="0.4" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="island">
    <Rule>
      <PolygonSymbolizer fill="#f8f6f0"/>
    </Rule>
  </Style>
  <Style name="coast">
    <Rule>
      <LineSymbolizer stroke="#9fb8c7" stroke-width="0.6"/>
    </Rule>
  </Style>
  <Style name="border">
    <Rule>
      <LineSymbolizer stroke="#bdb3a6" stroke-width="0.8"/>
    </Rule>
  </Style>
  <Style name="river">
    <Rule>
      <Filter>[rank] = 1</Filter>
      <LineSymbolizer stroke="#b4d0e3" stroke-width="1" stroke-linejoin="round"/>
    </Rule>
    <Rule>
      <ElseFilter/>
      <LineSymbolizer stroke="#b4d0e3" stroke-width="0.65" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="state">
    <Rule>
      <LineSymbolizer stroke="#d9d2c6" stroke-width="0.6" stroke-linejoin="round"/>
    </Rule>
  </Style>
  <Style name="town">
    <Rule>
      <MarkersSymbolizer width="3.6" height="3.6" fill="#6b7076" stroke="#f8f6f0" stroke-width="0.6" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="capital">
    <Rule>
      <MarkersSymbolizer width="4.4" height="4.4" fill="#f8f6f0" stroke="#6b7076" stroke-width="1.3" allow-overlap="true"/>
    </Rule>
  </Style>
  <Style name="continent_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#6f6558" text-transform="uppercase" character-spacing="1"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="large_country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="12.5" fill="#6f6558" text-transform="uppercase" character-spacing="1.6"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="country_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10" fill="#6f6558" text-transform="uppercase" character-spacing="0.6"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="state_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9" fill="#94897b" text-transform="uppercase" character-spacing="0.8"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="ocean_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="12.5" fill="#5f87a3" character-spacing="1.2"
        halo-fill="rgba(217,232,241,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="sea_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Serif Condensed Italic" size="10.5" fill="#5f87a3" character-spacing="0.3"
        halo-fill="rgba(217,232,241,0.6)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="city_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="11.5" fill="#50555b"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="town_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="10.5" fill="#63686e"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
  <Style name="village_name">
    <Rule>
      <TextSymbolizer face-name="DejaVu Sans Condensed" size="9.5" fill="#73787e"
        halo-fill="rgba(248,246,240,0.8)" halo-radius="1.2" allow-overlap="true">[name]</TextSymbolizer>
    </Rule>
  </Style>
</Map>
