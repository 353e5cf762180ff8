"""A beam search for an order of the nodes that keeps the frontier narrow.

The frontier holds the nodes already placed that still have a neighbour to come. Each candidate in
the beam is a set of placed nodes; it grows by one neighbour a round, and the narrowest survive.
"""

import numpy as np

from reliacore.kernels.bits import int64, scramble, shift_right, table_bits
from reliacore.kernels.declare import Array, inlined, kernel, kernel_in_place

_GROWTH = 3.0  # About how much one more frontier node multiplies the states.
_HUB_DEGREE = 40  # Trying every neighbour of a hub in every round would take quadratic time.


@inlined
def _width_after(
    offsets: Array, neighbours: Array, placed: Array, to_come: Array, width: int, node: int
) -> int:
    for neighbour in neighbours[offsets[node] : offsets[node + 1]]:
        width -= placed[neighbour] & (to_come[neighbour] == 1)
    return width + (to_come[node] > 0)


@kernel_in_place
def _place(
    offsets: Array,
    neighbours: Array,
    placed: Array,
    to_come: Array,
    frontier: Array,
    width: int,
    node: int,
) -> int:
    placed[node] = True
    for neighbour in neighbours[offsets[node] : offsets[node + 1]]:
        to_come[neighbour] -= 1
    frontier[width] = node
    kept = 0
    for index in range(width + 1):
        if to_come[frontier[index]] > 0:
            frontier[kept] = frontier[index]
            kept += 1
    return kept


@inlined
def _key(node: int) -> int:
    return scramble(scramble(scramble(int64(node) + 1)))


@kernel
def _choose(scores: Array, keys: Array, beam: int) -> Array:
    """The moves with the lowest scores, one for each set of placed nodes."""
    bits = table_bits(len(scores))
    best_for_key = np.full(1 << bits, -1, np.int32)
    for move in range(len(scores)):
        place = shift_right(keys[move], 64 - bits)
        rival = best_for_key[place]
        while rival >= 0 and keys[rival] != keys[move]:
            place = (place + 1) & ((1 << bits) - 1)
            rival = best_for_key[place]
        if rival < 0 or scores[move] < scores[rival]:
            best_for_key[place] = move
    chosen, count = np.empty(beam, np.int64), 0
    for place in range(len(best_for_key)):
        move = int64(best_for_key[place])
        if move < 0 or (count == beam and scores[move] >= scores[chosen[-1]]):
            continue
        count = min(count + 1, beam)
        at = count - 1
        while at > 0 and scores[chosen[at - 1]] > scores[move]:
            chosen[at] = chosen[at - 1]
            at -= 1
        chosen[at] = move
    return chosen[:count]


@kernel
def narrow_order(offsets: Array, neighbours: Array, start: int, beam: int, widest: int) -> Array:
    """The nodes of a connected graph in order; empty if the frontier would pass ``widest``."""
    count = len(offsets) - 1
    # Each candidate lives in a row. Its first child takes the row over, which spares a copy.
    placed = np.zeros((beam, count), np.bool_)
    to_come = np.empty((beam, count), np.int32)
    frontier = np.empty((beam, widest + 2), np.int64)
    widths, keys, costs = np.zeros(beam, np.int64), np.zeros(beam, np.int64), np.zeros(beam)
    came_from, added = np.zeros((count, beam), np.int32), np.zeros((count, beam), np.int32)
    for node in range(count):
        to_come[0, node] = offsets[node + 1] - offsets[node]
    widths[0] = _place(offsets, neighbours, placed[0], to_come[0], frontier[0], 0, start)
    added[0, 0] = start

    room = beam * min(count, _HUB_DEGREE * (widest + 1))
    move_row, move_node = np.empty(room, np.int32), np.empty(room, np.int32)
    move_key, move_cost, move_score = np.empty(room, np.int64), np.empty(room), np.empty(room)
    tried_in, attempt = np.zeros(count, np.int64), 0
    scored_in = np.zeros(widest + 2, np.int64)
    cost_at, score_at = np.empty(widest + 2), np.empty(widest + 2)
    rows = np.zeros(1, np.int64)
    for step in range(1, count):
        moves = 0
        for row in rows:
            attempt += 1
            first_move, is_placed, left = moves, placed[row], to_come[row]
            for allow_hubs in (False, True):
                for member in frontier[row, : widths[row]]:
                    if left[member] > _HUB_DEGREE and not (allow_hubs and moves == first_move):
                        continue
                    for node in neighbours[offsets[member] : offsets[member + 1]]:
                        if is_placed[node] or tried_in[node] == attempt or moves == room:
                            continue
                        tried_in[node] = attempt
                        width = _width_after(
                            offsets, neighbours, is_placed, left, widths[row], node
                        )
                        move_row[moves], move_node[moves] = row, node
                        move_key[moves] = keys[row] + _key(node)
                        if scored_in[width] != attempt:
                            # Narrow first; then the cheaper way there.
                            cost_at[width], scored_in[width] = costs[row] + _GROWTH**width, attempt
                            score_at[width] = width - 1 / (1 + np.log(cost_at[width]))
                        move_cost[moves] = cost_at[width]
                        # And then beside the oldest member.
                        move_score[moves] = score_at[width] + 1e-12 * (moves - first_move)
                        moves += width <= widest
                        if allow_hubs and moves - first_move >= _HUB_DEGREE:
                            break
                if moves > first_move:
                    break
            # A move that costs no width is never a mistake, and trying the others in its place
            # would only fill the beam with the same few nodes in other orders.
            best = first_move
            for move in range(first_move, moves):
                best = move if move_score[move] < move_score[best] else best
            if best < moves and move_score[best] < widths[row]:
                move_node[first_move], move_key[first_move] = move_node[best], move_key[best]
                move_cost[first_move], move_score[first_move] = move_cost[best], move_score[best]
                moves = first_move + 1
        if moves == 0:
            return np.empty(0, np.int64)

        chosen = _choose(move_score[:moves], move_key[:moves], beam)
        rows, is_taken = np.full(len(chosen), -1, np.int64), np.zeros(beam, np.bool_)
        for index, move in enumerate(chosen):
            if not is_taken[move_row[move]]:
                rows[index], is_taken[move_row[move]] = move_row[move], True
        free = 0
        for index, move in enumerate(chosen):
            if rows[index] < 0:
                while is_taken[free]:
                    free += 1
                parent, rows[index], is_taken[free] = move_row[move], free, True
                for node in range(count):
                    placed[free, node] = placed[parent, node]
                    to_come[free, node] = to_come[parent, node]
                for slot in range(widths[parent]):
                    frontier[free, slot] = frontier[parent, slot]
                widths[free] = widths[parent]
        for index, move in enumerate(chosen):
            row, node = rows[index], int64(move_node[move])
            widths[row] = _place(
                offsets, neighbours, placed[row], to_come[row], frontier[row], widths[row], node
            )
            keys[row], costs[row] = move_key[move], move_cost[move]
            came_from[step, row], added[step, row] = move_row[move], node

    order, row = np.empty(count, np.int64), rows[0]
    for step in range(count - 1, -1, -1):
        order[step], row = added[step, row], came_from[step, row]
    return order
