"""Asking /solr/select, with `__` in the names of parameters for their dots."""


def solr(client, status=200, **parameters):
    response = client.get("/solr/select", query_string={key.replace("__", "."): v for key, v in parameters.items()})
    assert response.status_code == status, response.text
    return response.json if response.is_json else response.text


def found(client, q, **parameters):
    return " ".join(
        document["id"] for document in solr(client, q=q, **{"sort": "id asc", **parameters})["response"]["docs"]
    )
