"""The length of each unit that a system's times can have."""

# A year has 365 days, and a month is a twelfth of it.
SECONDS_IN = {
    "second": 1,
    "minute": 60,
    "hour": 3600,
    "day": 86_400,
    "week": 604_800,
    "month": 2_628_000,
    "year": 31_536_000,
}
