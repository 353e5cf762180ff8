"""Random numbers for kernels: xoshiro256++ (Blackman and Vigna), in lanes that run side by side.

A batch of trials is LANES words, and each bit of a word is one trial.
"""

import numpy as np

from reliacore.bits import int64, shift_right
from reliacore.kernel import Array, inlined, kernel, kernel_in_place

LANES = 32
BATCH = 64 * LANES


def stream(seed: int, *purpose: int) -> Array:
    """The generator's state. Each purpose, such as (method, chunk), gets a stream of its own."""
    words = np.random.SeedSequence(seed, spawn_key=purpose).generate_state(4 * LANES, np.uint64)
    return words.view(np.int64)


@inlined
def next_word(state: Array, lane: int) -> int:
    a, b = state[lane], state[LANES + lane]
    c, d = state[2 * LANES + lane] ^ a, state[3 * LANES + lane]
    word = ((a + d) << 23 | shift_right(a + d, 41)) + a
    d ^= b
    state[lane], state[LANES + lane] = a ^ d, b ^ c
    state[2 * LANES + lane], state[3 * LANES + lane] = c ^ b << 17, d << 45 | shift_right(d, 19)
    return word


@inlined
def next_uniform(state: Array, lane: int) -> float:
    return shift_right(next_word(state, lane), 11) * 2.0**-53


@kernel_in_place
def fill_uniforms(state: Array, uniforms: Array) -> None:
    for start in range(0, len(uniforms), LANES):
        part = uniforms[start:]
        for lane in range(LANES):
            part[lane] = next_uniform(state, lane)


@kernel
def draw_independent(state: Array, components: Array, p: Array, q: Array, working: Array) -> None:
    """Fill these components' rows with a batch of independent states.

    A trial meets the rarer outcome if a uniform number falls below its probability. Compare the
    two a binary digit at a time: each random word settles half of the trials still open.
    """
    lanes = working.shape[1]  # Not a constant: the loops then become vector code, not 32 copies.
    undecided = np.empty(lanes, np.int64)
    for component in components:
        row, digits = working[component], min(p[component], q[component])
        usual = -int64(p[component] >= q[component])
        for lane in range(lanes):
            row[lane], undecided[lane] = usual, -1
        any_open = -1
        while any_open != 0 and digits > 0:
            is_one = int64(digits >= 0.5)
            digits, any_open = 2 * digits - is_one, 0
            for lane in range(lanes):
                settled = undecided[lane] & next_word(state, lane)
                row[lane] ^= settled & -is_one
                undecided[lane] ^= settled
                any_open |= undecided[lane]
