"""An OpenID Connect provider on loopback, which insists on the client's secret, its address and PKCE."""

import base64
import hashlib
import json
import secrets
import time
from html import escape
from urllib.parse import parse_qsl, unquote_plus, urlencode, urlsplit

from joserfc import jwt
from joserfc.jwk import RSAKey

CLIENT, SECRET = "catalogue", "s3+cr:et%41 é"
DISCOVERY = "/.well-known/openid-configuration"


def new_key():
    return RSAKey.generate_key(2048, auto_kid=True)


def as_json(value):
    return json.dumps(value).encode(), {"Content-Type": "application/json"}


class MockProvider:
    """Whoever comes is `person`. `spoiled` overrides the claims of ID tokens, and None there leaves one out."""

    def __init__(self, site):
        self.site, self.key, self.secret = site, new_key(), SECRET
        self.person = {"sub": "u-1", "preferred_username": "ana", "groups": ["field-team"]}
        self.spoiled, self.userinfo, self._grants = {}, None, {}
        self.settings = {
            "issuer": site.url,
            "client_id": CLIENT,
            "client_secret": SECRET,
            "label": "Example University",
        }
        self.metadata = {"issuer": site.url, "jwks_uri": f"{site.url}/keys"}
        self.metadata |= {f"{name}_endpoint": f"{site.url}/{name}" for name in ("authorization", "token", "userinfo")}
        site.files = {
            DISCOVERY: lambda _: as_json(self.metadata),
            "/keys": lambda _: as_json({"keys": [self.key.as_dict(private=False)]}),
            "/authorization": self._page,
            "/decision": self._decision,
            "/token": self._token,
            "/userinfo": self._userinfo,
            "/favicon.ico": b"",
        }

    def sign(self, claims):
        return jwt.encode({"alg": "RS256", "kid": self.key.kid}, claims, self.key)

    def approve(self, url):
        """From the address that the browser was sent to, the one that it is sent back to."""
        asked, code = dict(parse_qsl(urlsplit(url).query)), secrets.token_urlsafe()
        assert (asked["client_id"], asked["response_type"], asked["code_challenge_method"]) == (CLIENT, "code", "S256")
        assert "openid" in asked["scope"].split()
        self._grants[code] = asked
        return f"{asked['redirect_uri']}?{urlencode({'code': code, 'state': asked['state']})}"

    def refuse(self, url):
        asked = dict(parse_qsl(urlsplit(url).query))
        answer = {"error": "access_denied", "error_description": "<b>Not today</b>", "state": asked["state"]}
        return f"{asked['redirect_uri']}?{urlencode(answer)}"

    def _page(self, request):
        buttons = '<button name="yes">Allow</button> <button name="no">Deny</button>'
        form = f'<form method="post" action="/decision?{escape(urlsplit(request.path).query)}">{buttons}</form>'
        return f"<!doctype html><title>Provider</title>{form}".encode(), {"Content-Type": "text/html"}

    def _decision(self, request):
        return 303, {"Location": (self.approve if request.body.startswith(b"yes") else self.refuse)(request.path)}

    def _token(self, request):
        given = dict(parse_qsl(request.body.decode()))
        if self._client(request, given) != (CLIENT, self.secret):
            return self._error(request, 401, "invalid_client")
        asked = self._grants.pop(given["code"], {})
        challenge = base64.urlsafe_b64encode(hashlib.sha256(given["code_verifier"].encode()).digest()).decode()
        expected = ("authorization_code", asked.get("redirect_uri"), asked.get("code_challenge"))
        if (given["grant_type"], given["redirect_uri"], challenge.rstrip("=")) != expected:
            return self._error(request, 400, "invalid_grant")
        now = int(time.time())
        claims = {"iss": self.metadata["issuer"], "aud": CLIENT, "iat": now, "exp": now + 300, "nonce": asked["nonce"]}
        claims = {name: value for name, value in (claims | self.person | self.spoiled).items() if value is not None}
        return as_json({"token_type": "Bearer", "access_token": "access", "id_token": self.sign(claims)})

    def _client(self, request, given):
        if "token_endpoint_auth_methods_supported" in self.metadata:
            return given.get("client_id"), given.get("client_secret", "")
        basic = base64.b64decode(request.headers["Authorization"].removeprefix("Basic ")).decode()
        return tuple(map(unquote_plus, basic.split(":", 1)))

    def _userinfo(self, request):
        return as_json(self.userinfo or self.person) if request.headers["Authorization"] == "Bearer access" else 401

    def _error(self, request, status, error):
        request.send_response(status)
        request.end_headers()
        request.wfile.write(json.dumps({"error": error}).encode())
