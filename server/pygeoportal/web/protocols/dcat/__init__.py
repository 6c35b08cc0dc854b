"""The catalogue as DCAT-AP and as DCAT-US."""
