import json

from dashboard.server.parcels import Parcel, content_of


def test_a_parcel_is_found_by_its_own_token_for_as_long_as_it_is_held():
    one, other = Parcel({"a": [1]}), Parcel({"a": [1]})
    token = one.token
    assert token != other.token and json.loads(content_of(token)) == {"a": [1]}
    del one
    assert content_of(token) is None and content_of(other.token)
