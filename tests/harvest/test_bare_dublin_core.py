from urllib.parse import parse_qsl, urlsplit

from support import case, titles


def test_a_repository_of_bare_dublin_core_terms_is_harvested(site, harvest, client):
    def repository(request):
        verb = dict(parse_qsl(urlsplit(request.path).query))["verb"]
        records = case("oai-bare-dc").decode().partition("?>")[2] if verb == "ListRecords" else ""
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><{verb}>{records}</{verb}></OAI-PMH>'.encode()

    site.files["/oai"] = repository
    harvest(f"{site.url}/oai?metadataPrefix=oai_dc", "oaipmh")
    assert titles(client) == {"fen-7": "Reed beds of Alder Fen"}
