<?xml version='1.0' encoding='UTF-8'?>
<metadata>
  <idinfo>
    <datsetid>sample:chad-roads</datsetid>
    <citation>
      <citeinfo>
        <origin>Sample Survey Office</origin>
        <pubdate>2003</pubdate>
        <title>Sample: Main roads of Chad</title>
        <pubinfo>
          <publish>Sample Survey Office</publish>
        </pubinfo>
      </citeinfo>
    </citation>
    <descript>
      <abstract>Centre lines of paved and gravel roads. This is an invented sample record; it describes no real data.</abstract>
    </descript>
    <timeperd>
      <timeinfo>
        <rngdates>
          <begdate>199607</begdate>
          <enddate>200112</enddate>
        </rngdates>
      </timeinfo>
    </timeperd>
    <spdom>
      <bounding>
        <westbc>13.5</westbc>
        <eastbc>24</eastbc>
        <northbc>23.5</northbc>
        <southbc>7.4</southbc>
      </bounding>
    </spdom>
    <keywords>
      <theme>
        <themekey>roads</themekey>
        <themekey>transport</themekey>
        <themekey>Chad</themekey>
      </theme>
    </keywords>
  </idinfo>
</metadata>
