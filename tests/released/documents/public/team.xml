<eml:eml xmlns:eml="eml://ecoinformatics.org/eml-2.1.1" packageId="team">
      <dataset><title>Notes of the field team</title>
      <creator><individualName><givenName>Eva</givenName><surName>Example</surName></individualName></creator><pubDate>2018</pubDate>
      </dataset></eml:eml>
