"""Random numbers for kernels: xoshiro256++ (Blackman and Vigna), in lanes that run side by side.

A batch of trials is LANES words, and each bit of a word is one trial.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from reliacore.kernels.bits import int64, shift_right
from reliacore.kernels.declare import Array, inlined, kernel, kernel_in_place

LANES = 32
BATCH = 64 * LANES


@kernel
def aligned_words(count: int) -> Array:
    """Zeros that start a line of the processor's cache, so that no vector straddles two."""
    words = np.zeros(count + 8, np.int64)
    start = -int64(words.ctypes.data) % 64 // 8
    return words[start : start + count]


def stream(seed: int, *purpose: int) -> Array:
    """The generator's state. Each purpose, such as (method, chunk), gets a stream of its own."""
    words = np.random.SeedSequence(seed, spawn_key=purpose).generate_state(4 * LANES, np.uint64)
    state = aligned_words(4 * LANES)
    state[:] = words.view(np.int64)
    return state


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


@intrinsic
def _draw_rare(_context: Any, state: Any, row: Any, chance: Any, usual: Any) -> Any:
    """Fill a row with the ``usual`` word, and flip each bit with this chance.

    A bit flips if a uniform number falls below the chance. Compare the two a binary digit at a
    time: each random word settles half of the bits still open. This is ``next_word`` for all lanes
    at once, written as vector operations so that the generator stays in the processor's registers.
    """

    def generate(context: Any, build: Any, signature: Any, arguments: Any) -> Any:
        vector, number = ir.VectorType(ir.IntType(64), LANES), ir.DoubleType()

        def vectors(which: int, count: int) -> list[Any]:
            array = context.make_array(signature.args[which])(context, build, arguments[which])
            data = build.bitcast(array.data, vector.as_pointer())
            return [build.gep(data, [ir.Constant(ir.IntType(64), at)]) for at in range(count)]

        def each(value: int) -> Any:
            return ir.Constant(vector, [value] * LANES)

        def turned(words: Any, places: int) -> Any:
            return build.or_(build.shl(words, each(places)), build.lshr(words, each(64 - places)))

        places = vectors(0, 4) + vectors(1, 1)
        start = [build.load(place, align=8) for place in places[:4]]
        start += [build.select(arguments[3], each(-1), each(0)), each(-1), arguments[2]]
        entry, loop, done = build.block, build.append_basic_block(), build.append_basic_block()
        build.branch(loop)
        build.position_at_end(loop)
        a, b, c, d, bits, still_open, digits = before = [build.phi(v.type) for v in start]
        is_one = build.fcmp_ordered(">=", digits, number(0.5))
        digits = build.fsub(build.fadd(digits, digits), build.uitofp(is_one, number))
        settled = build.and_(still_open, build.add(turned(build.add(a, d), 23), a))
        c, d, still_open = build.xor(c, a), build.xor(d, b), build.xor(still_open, settled)
        bits = build.xor(bits, build.select(is_one, settled, each(0)))
        after = [build.xor(a, d), build.xor(b, c), build.xor(c, build.shl(b, each(17)))]
        after += [turned(d, 45), bits, still_open, digits]
        for phi, first, later in zip(before, start, after, strict=True):
            phi.add_incoming(first, entry)
            phi.add_incoming(later, loop)
        lanes = build.bitcast(build.icmp_unsigned("!=", still_open, each(0)), ir.IntType(LANES))
        any_open = build.icmp_unsigned("!=", lanes, ir.IntType(LANES)(0))
        build.cbranch(build.and_(any_open, build.fcmp_ordered(">", digits, number(0))), loop, done)
        build.position_at_end(done)
        for value, place in zip(after, places, strict=False):
            build.store(value, place, align=8)
        return context.get_dummy_value()

    return types.none(state, row, types.float64, types.boolean), generate


@kernel_in_place
def draw_independent(state: Array, components: Array, p: Array, q: Array, working: Array) -> None:
    """Fill these components' rows with a batch of independent states."""
    for each in components:
        _draw_rare(state, working[each], min(p[each], q[each]), p[each] >= q[each])
