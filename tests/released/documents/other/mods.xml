<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Town plan</title></titleInfo></mods>
