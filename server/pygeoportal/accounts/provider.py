"""OpenID Connect's code flow. Only this module needs the extra `oidc`."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

import msgspec
import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.requests_client import OAuth2Session
from authlib.oidc.core import CodeIDToken
from joserfc import jwt
from joserfc.errors import JoseError
from joserfc.jwk import KeySet
from joserfc.jws import JWSRegistry

from pygeoportal import limits
from pygeoportal.accounts.attempt import Attempt
from pygeoportal.accounts.outside import Outsider, claim
from pygeoportal.errors import ProviderError, quoted
from pygeoportal.settings.oidc import OidcSettings, is_protected

# Only those by which the provider alone can sign, whatever else it offers.
_ALGORITHMS = [*(f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)), "EdDSA", "Ed25519"]
_CLOCK_SKEW_SECONDS = 60


class _Metadata(msgspec.Struct):
    issuer: str
    authorization_endpoint: str
    token_endpoint: str
    jwks_uri: str
    userinfo_endpoint: str | None = None
    token_endpoint_auth_methods_supported: list[str] | None = None


class Provider:
    """Made anew for each request, so every worker sees a change of endpoints or keys at once. Raises ProviderError."""

    def __init__(self, settings: OidcSettings, callback: str) -> None:
        self._settings, self._callback = settings, callback
        self._metadata = _discover(settings.issuer)

    def sign_in_url(self, attempt: Attempt) -> str:
        scope = " ".join(self._settings.scopes)
        with OAuth2Session(self._settings.client_id, scope=scope, code_challenge_method="S256") as session:
            url, _ = session.create_authorization_url(
                self._metadata.authorization_endpoint,
                attempt.state,
                attempt.verifier,
                nonce=attempt.nonce,
                redirect_uri=self._callback,
            )
        return str(url)

    def identify(self, code: str, attempt: Attempt) -> Outsider:
        settings, tokens = self._settings, self._redeem(code, attempt)
        claims = self._verified(tokens, attempt)
        lacks_some = any(name and claim(claims, name) is None for name in (settings.name_claim, settings.groups_claim))
        if lacks_some and self._metadata.userinfo_endpoint:
            more = _fetch(self._metadata.userinfo_endpoint, {"Authorization": f"Bearer {tokens['access_token']}"})
            if more.get("sub") != claims["sub"]:
                raise ProviderError("its user information is about someone else than its ID token")
            claims = more | claims
        return Outsider.of(claims, settings)

    def _redeem(self, code: str, attempt: Attempt) -> Mapping[str, str]:
        url = self._metadata.token_endpoint
        try:
            with self._client() as session:
                tokens = session.fetch_token(
                    url, code=code, code_verifier=attempt.verifier, redirect_uri=self._callback, allow_redirects=False
                )
        except AuthlibBaseError as error:
            raise ProviderError(f"it gave no token, and said {quoted(error, 300)}") from error
        except (requests.RequestException, ValueError, TypeError) as error:
            raise _failure(url, error) from error
        if missing := [name for name in ("id_token", "access_token") if not isinstance(tokens.get(name), str)]:
            raise ProviderError(f"its answer has no {missing[0]}")
        return dict(tokens)

    def _client(self) -> OAuth2Session:
        name, secret = self._settings.client_id, self._settings.client_secret
        offered = self._metadata.token_endpoint_auth_methods_supported or ()
        if not secret:
            method = "none"
        elif "client_secret_post" in offered and "client_secret_basic" not in offered:
            method = "client_secret_post"
        else:
            # RFC 6749, 2.3.1, has them encoded first, which Authlib leaves out.
            method, name, secret = "client_secret_basic", quote(name, safe=""), quote(secret, safe="")
        return OAuth2Session(name, secret, method, default_timeout=limits.PROVIDER_SECONDS)

    def _verified(self, tokens: Mapping[str, str], attempt: Attempt) -> dict[str, Any]:
        client = self._settings.client_id
        keys: Any = _fetch(self._metadata.jwks_uri)
        demands = {"iss": {"value": self._settings.issuer}, "aud": {"value": client}, "sub": {"essential": True}}
        known = {"nonce": attempt.nonce, "client_id": client, "access_token": tokens["access_token"]}
        registry = JWSRegistry(algorithms=_ALGORITHMS, strict_check_header=False)
        try:
            token = jwt.decode(tokens["id_token"], KeySet.import_key_set(keys), registry=registry)
            CodeIDToken(token.claims, token.header, demands, known).validate(leeway=_CLOCK_SKEW_SECONDS)
        except (JoseError, ValueError, KeyError, TypeError) as error:
            raise ProviderError(f"its ID token cannot be trusted: {quoted(str(error).rstrip(': '))}") from error
        if not token.claims["sub"].isprintable():
            raise ProviderError("its ID token has no usable 'sub'")
        return token.claims


def _discover(issuer: str) -> _Metadata:
    url = f"{issuer.rstrip('/')}/.well-known/openid-configuration"
    try:
        found = msgspec.convert(_fetch(url), _Metadata)
    except msgspec.ValidationError as error:
        raise ProviderError(f"{url} describes no provider: {error}") from error
    if found.issuer != issuer:
        raise ProviderError(f"it calls itself {quoted(found.issuer)}, but oidc.issuer is {quoted(issuer)}")
    for endpoint in (found.authorization_endpoint, found.token_endpoint, found.jwks_uri, found.userinfo_endpoint):
        if endpoint is not None and not is_protected(endpoint):
            raise ProviderError(f"its endpoint {quoted(endpoint)} is no https address")
    return found


def _fetch(url: str, headers: Mapping[str, str] | None = None) -> dict[str, Any]:
    try:
        response = requests.get(url, headers=headers, timeout=limits.PROVIDER_SECONDS, allow_redirects=False)
        if response.status_code != 200:
            raise requests.HTTPError(response=response)
        return msgspec.json.decode(response.content, type=dict[str, Any])
    except (requests.RequestException, msgspec.DecodeError, ValueError) as error:
        raise _failure(url, error) from error


def _failure(url: str, error: Exception) -> ProviderError:
    """Without the error's own text, which may hold a token or a proxy's password."""
    match error:
        case requests.Timeout():
            return ProviderError(f"{url} did not answer within {limits.PROVIDER_SECONDS} seconds")
        case requests.exceptions.SSLError():
            return ProviderError(f"{url} has no certificate that this server trusts")
        case requests.HTTPError(response=requests.Response(status_code=status)):
            return ProviderError(f"{url} answered with status {status}")
        case requests.ConnectionError():
            return ProviderError(f"{url} cannot be reached")
    return ProviderError(f"the answer of {url} cannot be read")
