"""Large data that seldom changes, such as a map. The browser fetches it once, by a secret address,
where Streamlit would send it again with every move of a slider."""

import json
import secrets
from weakref import WeakValueDictionary

_by_token: WeakValueDictionary[str, "Parcel"] = WeakValueDictionary()


class Parcel:
    """It can be fetched for as long as something holds it."""

    def __init__(self, value: object) -> None:
        self.content = json.dumps(value, separators=(",", ":")).encode()
        self.token = secrets.token_hex(16)
        _by_token[self.token] = self


def content_of(token: str) -> bytes | None:
    parcel = _by_token.get(token)
    return parcel.content if parcel else None
