// Where edges run, in pixels.

export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const between = (a, b, share) => ({ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share });
const pair = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;

// Edges between the same two nodes fan out. Gives each its lane, with 0 as the straight line.
export function lanes(edges) {
  const keyOf = ({ from, to }) => JSON.stringify([from, to].sort());
  const counts = new Map();
  const places = edges.map((edge) => counts.set(keyOf(edge), (counts.get(keyOf(edge)) ?? 0) + 1).get(keyOf(edge)) - 1);
  return edges.map((edge, index) => {
    if (edge.from === edge.to) return places[index];
    return (places[index] - (counts.get(keyOf(edge)) - 1) / 2) * (edge.from < edge.to ? 1 : -1);
  });
}

// The point on a node's outline in the direction of another point.
function rim(node, towards) {
  const [dx, dy] = [Math.abs(towards.x - node.x), Math.abs(towards.y - node.y)];
  const share = node.isBox ? Math.min(node.rx / dx, node.ry / dy) : 1 / Math.hypot(dx / node.rx, dy / node.ry);
  return between(node, towards, Math.min(share, 1) || 0);
}

export function route(start, end, lane, size, elbow) {
  if (elbow) {
    const corner = elbow === "start" ? { x: start.x, y: end.y } : { x: end.x, y: start.y };
    return { path: `M${pair(start)}L${pair(corner)}L${pair(end)}`, middle: corner };
  }
  if (start === end) {
    const reach = (62 + 34 * lane) * size;
    const [left, right] = [-0.6, 0.6].map((side) => ({ x: start.x + side * reach, y: start.y - reach }));
    return { path: `M${pair(start)}C${pair(left)} ${pair(right)} ${pair(start)}`, middle: { x: start.x, y: start.y - 0.75 * reach } };
  }
  const length = distance(start, end) || 1;
  const bow = (lane * Math.min(Math.max(length / 5, 44 * size), 70)) / length;
  const centre = between(start, end, 0.5);
  const middle = { x: centre.x - (end.y - start.y) * bow, y: centre.y + (end.x - start.x) * bow };
  const control = between(centre, middle, 2);
  const tip = rim(end, control);
  const back = between(tip, control, (13 * size) / (distance(tip, control) || 1));
  const wing = (side) => ({ x: back.x + side * (tip.y - back.y), y: back.y - side * (tip.x - back.x) });
  return {
    path: `M${pair(rim(start, control))}Q${pair(control)} ${pair(tip)}`,
    arrow: `M${pair(tip)}L${pair(wing(0.42))}L${pair(wing(-0.42))}Z`,
    middle,
  };
}

export function typicalLength(edges, nodeById) {
  const lengths = edges.filter((edge) => !edge.elbow).map(({ from, to }) => distance(nodeById.get(from), nodeById.get(to)));
  const sorted = lengths.filter((length) => length > 0).sort((a, b) => a - b);
  return sorted[Math.floor(sorted.length * 0.3)];
}
