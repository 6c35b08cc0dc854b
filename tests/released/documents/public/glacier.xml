<metadata><idinfo><datsetid>glacier</datsetid>
  <citation><citeinfo><origin>Invented Ice Institute</origin><pubdate>some day</pubdate><title>Glacier outlines</title><edition>Second</edition></citeinfo></citation>
  <descript><abstract>Invented moraines.</abstract><purpose>To have an FGDC record.</purpose></descript>
  <timeperd><timeinfo><rngdates><begdate>199607</begdate><enddate>200112</enddate></rngdates></timeinfo></timeperd>
  <spdom><bounding><westbc>-75</westbc><eastbc>-65</eastbc><northbc>-40</northbc><southbc>-50</southbc></bounding></spdom>
  <keywords><theme><themekey>ice</themekey></theme></keywords>
  <useconst>Free to use.</useconst>
  <ptcontac><cntinfo><cntperp><cntper>Ida Example</cntper></cntperp><cntemail>ida@example.org</cntemail></cntinfo></ptcontac>
</idinfo></metadata>
