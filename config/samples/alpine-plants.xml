<?xml version='1.0' encoding='UTF-8'?>
<eml:eml xmlns:eml="https://eml.ecoinformatics.org/eml-2.2.0" packageId="sample:alpine-plants" system="samples">
  <dataset>
    <title>Sample: Alpine plants in the Alps and the Andes</title>
    <creator>
      <organizationName>Sample Field Station</organizationName>
    </creator>
    <creator>
      <individualName>
        <givenName>Josiah</givenName>
        <surName>Carberry</surName>
      </individualName>
      <userId directory="https://orcid.org">https://orcid.org/0000-0002-1825-0097</userId>
    </creator>
    <pubDate>2018</pubDate>
    <abstract>
      <para>Species cover in permanent plots above the tree line of two ranges. This is an invented sample record; it describes no real data.</para>
    </abstract>
    <keywordSet>
      <keyword>vegetation</keyword>
      <keyword>Earth science &gt; Biosphere &gt; Vegetation</keyword>
      <keyword>France</keyword>
      <keyword>Peru</keyword>
    </keywordSet>
    <licensed>
      <licenseName>CC0 1.0</licenseName>
      <url>https://creativecommons.org/publicdomain/zero/1.0/</url>
    </licensed>
    <coverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>5.5</westBoundingCoordinate>
          <eastBoundingCoordinate>13.5</eastBoundingCoordinate>
          <northBoundingCoordinate>47.5</northBoundingCoordinate>
          <southBoundingCoordinate>44</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <geographicCoverage>
        <geographicDescription>Sample site</geographicDescription>
        <boundingCoordinates>
          <westBoundingCoordinate>-77.5</westBoundingCoordinate>
          <eastBoundingCoordinate>-70</eastBoundingCoordinate>
          <northBoundingCoordinate>-9</northBoundingCoordinate>
          <southBoundingCoordinate>-15</southBoundingCoordinate>
        </boundingCoordinates>
      </geographicCoverage>
      <temporalCoverage>
        <rangeOfDates>
          <beginDate>
            <calendarDate>2001-06-01</calendarDate>
          </beginDate>
          <endDate>
            <calendarDate>2015-09-30</calendarDate>
          </endDate>
        </rangeOfDates>
      </temporalCoverage>
    </coverage>
    <contact>
      <organizationName>Sample Field Station</organizationName>
    </contact>
    <methods>
      <methodStep>
        <description>
          <para>Two observers estimated the cover of each species in every plot, at the height of summer.</para>
        </description>
      </methodStep>
    </methods>
    <project>
      <title>Sample summit survey</title>
      <personnel>
        <individualName>
          <givenName>Josiah</givenName>
          <surName>Carberry</surName>
        </individualName>
        <role>principalInvestigator</role>
      </personnel>
      <award>
        <funderName>Sample Research Council</funderName>
        <awardNumber>SRC-0042</awardNumber>
        <title>Plants on the move</title>
      </award>
    </project>
    <dataTable>
      <entityName>Cover by plot</entityName>
      <physical>
        <objectName>cover.csv</objectName>
        <size unit="byte">184320</size>
        <dataFormat>
          <externallyDefinedFormat>
            <formatName>text/csv</formatName>
          </externallyDefinedFormat>
        </dataFormat>
        <distribution>
          <online>
            <url function="download">https://example.org/alpine/cover.csv</url>
          </online>
        </distribution>
      </physical>
      <attributeList>
        <attribute>
          <attributeName>plot</attributeName>
          <attributeDefinition>The code of the permanent plot</attributeDefinition>
          <measurementScale>
            <nominal>
              <nonNumericDomain>
                <textDomain>
                  <definition>Any text</definition>
                </textDomain>
              </nonNumericDomain>
            </nominal>
          </measurementScale>
        </attribute>
        <attribute>
          <attributeName>species</attributeName>
          <attributeDefinition>Scientific name</attributeDefinition>
          <measurementScale>
            <nominal>
              <nonNumericDomain>
                <textDomain>
                  <definition>Any text</definition>
                </textDomain>
              </nonNumericDomain>
            </nominal>
          </measurementScale>
        </attribute>
        <attribute>
          <attributeName>elevation</attributeName>
          <attributeDefinition>Height of the plot above sea level</attributeDefinition>
          <measurementScale>
            <ratio>
              <unit>
                <standardUnit>meter</standardUnit>
              </unit>
              <numericDomain>
                <numberType>real</numberType>
              </numericDomain>
            </ratio>
          </measurementScale>
        </attribute>
        <attribute>
          <attributeName>cover</attributeName>
          <attributeDefinition>Ground that the species covers</attributeDefinition>
          <measurementScale>
            <ratio>
              <unit>
                <standardUnit>squareMeter</standardUnit>
              </unit>
              <numericDomain>
                <numberType>real</numberType>
              </numericDomain>
            </ratio>
          </measurementScale>
        </attribute>
      </attributeList>
    </dataTable>
  </dataset>
</eml:eml>
