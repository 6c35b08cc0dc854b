<?xml version='1.0' encoding='UTF-8'?>
<metadata>
  <idinfo>
    <datsetid>sample:colorado-streamflow</datsetid>
    <citation>
      <citeinfo>
        <origin>Sample Survey Office</origin>
        <pubdate>March 2020</pubdate>
        <title>Sample: Streamflow in the Colorado River basin</title>
        <pubinfo>
          <publish>Sample Survey Office</publish>
        </pubinfo>
      </citeinfo>
    </citation>
    <descript>
      <abstract>Daily discharge at gauges from the headwaters to the delta. This is an invented sample record; it describes no real data.</abstract>
    </descript>
    <timeperd>
      <timeinfo>
        <rngdates>
          <begdate>19210101</begdate>
          <enddate>Present</enddate>
        </rngdates>
      </timeinfo>
    </timeperd>
    <spdom>
      <bounding>
        <westbc>-116</westbc>
        <eastbc>-105.5</eastbc>
        <northbc>43.5</northbc>
        <southbc>31</southbc>
      </bounding>
    </spdom>
    <keywords>
      <theme>
        <themekey>streamflow</themekey>
        <themekey>Earth science &gt; Land &gt; Rivers</themekey>
        <themekey>United States</themekey>
      </theme>
    </keywords>
  </idinfo>
</metadata>
