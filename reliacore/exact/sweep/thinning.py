"""Which states go on when there are too many. Each function fills ``kept`` and returns how many."""

from reliacore.kernels.bits import int64
from reliacore.kernels.declare import Array, inner, summing_kernel

_CLOSE_ENOUGH = 1 << 44  # Between the bits of two floats: 0.4% apart.
_ROUNDS = 30


@inner
def keep_heaviest(rank_bits: Array, width: int, kept: Array) -> int:
    """Ranks are never negative, so their bits are in the same order, and bisect quickly."""
    low, high = int64(-1), int64(0)
    for index in range(len(rank_bits)):
        high = max(high, rank_bits[index])
    surely_kept = 0
    while high - low > _CLOSE_ENOUGH:
        middle, above = low + (high - low) // 2, 0
        for index in range(len(rank_bits)):
            above += rank_bits[index] > middle
        if above > width:
            low = middle
        else:
            high, surely_kept = middle, above
    count, room = 0, width - surely_kept
    for index in range(len(rank_bits)):
        is_tied = (low < rank_bits[index]) & (rank_bits[index] <= high) & (room > 0)
        kept[count] = index
        count += (rank_bits[index] > high) | is_tied
        room -= is_tied
    return count


@summing_kernel
def resampling_threshold(ranks: Array, width: int) -> float:
    """The c with Σ min(1, rank / c) = width, approached from above (Fearnhead and Clifford)."""
    threshold, heavy = 1e308, -1
    for _ in range(_ROUNDS):
        before, heavy, light = heavy, 0, 0.0
        for index in range(len(ranks)):
            heavy += ranks[index] >= threshold
            light += ranks[index] if ranks[index] < threshold else 0.0
        if heavy == before or heavy >= width or light == 0:
            break
        threshold = light / (width - heavy) * (1 + 1e-9)
    return threshold


@inner
def resample(ranks: Array, weights: Array, threshold: float, uniform: float, kept: Array) -> int:
    """Keep each light state with probability rank / c, systematically, and weigh it up to match."""
    count, credit = 0, uniform
    for index in range(len(ranks)):
        chance = min(ranks[index] / threshold, 1.0)
        credit += chance
        is_kept = credit >= 1
        credit -= is_kept
        kept[count], weights[index] = index, weights[index] / chance
        count += is_kept
    return count


@summing_kernel
def rank_by_risk(weights: Array, ranks: Array, failed: float) -> float:
    """Turn each state's risk into its rank: weight × (base + risk) / base, and return the base.

    The base stands for all the ways to fail that the risks do not see. It is at least their mean,
    so a poor guess can cost no more than half of the width.
    """
    total = at_risk = 0.0
    for index in range(len(weights)):
        total += weights[index]
        at_risk += weights[index] * ranks[index]
    base = max(min(max(at_risk, failed) / max(total, 1e-300), 1.0), 1e-300)
    for index in range(len(weights)):
        ranks[index] = weights[index] * (1 + ranks[index] / base)
    return base
