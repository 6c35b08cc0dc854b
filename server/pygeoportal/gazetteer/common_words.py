"""Names of places that are also words or people's names, as keys."""


def _keys(listed: str) -> frozenset[str]:
    return frozenset(key.replace("_", " ") for key in listed.split())


# Among other words these seldom mean the place. Only names that would otherwise be recognised need be here.
ONLY_WORDS = _keys(
    # English, and the names of satellites, instruments and laws
    """
    acre angers archway aurora bale bar barking batman bimbo buffalo business_bay cairns canaries cascades centurion
    chandler chili colon commonwealth corona cross_river cypress deer_valley delta derby equator erode estuary falcon
    garden_grove garland genes gent grenade hail hims honcho independence island jingling lagoons lakes lander liege
    male man mango mantilla mascara metro mobile mountains natal nice orange oriental paradise perm pest phoenix police
    quiche rivers riverside sale samba savanes savannah savannahs shan slough split spring_valley springs sued suede
    surprise tamale tan_an the_valley tow toyota unite unity university warder woodlands
    """
    # People, and what is named after them
    """
    brent douglas eugene george gilbert hassan henderson irvine irving jackson karen kennedy lara laval miranda newton
    norfolk preston rivera sidney stanley sutton vladimir
    """
    # Words of the other main languages
    """
    ama amarillo americana ande banda beira bello beni bunda cita colonia contagem corrientes cortes eenheid
    engels estuaire frontera gana ira klang lacs laia latina libertad marcas marche marino maurice montagnes oma palma
    para plano praia prato resistencia saha salta serra soledad tanta unita virar volta welkom
    """
)
# These often do.
ALSO_WORDS = _keys(
    """
    anchorage austin bergen bologna cerrado chad charlotte china cologne columbus conus essen eu free_state georgia
    granada guinea halle hamilton hidalgo java jersey jordan lima lincoln madison madras muscat niger oxford polen
    providence queens reading regina reunion rom roma salem salvador santos sofia turkey us victoria
    """
)
