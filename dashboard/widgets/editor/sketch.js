// The changes that the editor makes to a drawing.

export const isNode = (item) => Boolean(item) && "id" in item;

function firstFree(taken, nameOf) {
  for (let number = 0; ; number++) if (!taken.has(nameOf(number))) return nameOf(number);
}

const letters = (number) => (number >= 26 ? letters(Math.floor(number / 26) - 1) : "") + String.fromCharCode(97 + (number % 26));

export function freshComponent({ nodes, edges, unplaced }) {
  const taken = new Set([...[...nodes, ...edges].map((item) => item.component), ...unplaced.map((each) => each.name)]);
  return firstFree(taken, (number) => `${number + 1}`);
}

export function addNode(drawing, position, isBlock) {
  const id = firstFree(new Set(drawing.nodes.map((node) => node.id)), letters);
  drawing.nodes.push({ id, ...position, component: isBlock ? freshComponent(drawing) : null });
  return drawing.nodes.at(-1);
}

export function addEdge(drawing, from, to, { canFail, directed }) {
  drawing.edges.push({ from: from.id, to: to.id, component: canFail ? freshComponent(drawing) : null, directed });
}

export function remove(drawing, items) {
  const ids = new Set([...items].filter(isNode).map((node) => node.id));
  drawing.nodes = drawing.nodes.filter((node) => !ids.has(node.id));
  drawing.edges = drawing.edges.filter((edge) => !items.has(edge) && !ids.has(edge.from) && !ids.has(edge.to));
  drawing.terminals = drawing.terminals.filter((id) => !ids.has(id));
}

export function setTerminal(drawing, node, isTerminal) {
  if (isTerminal === drawing.terminals.includes(node.id)) return;
  drawing.terminals = isTerminal ? [...drawing.terminals, node.id] : drawing.terminals.filter((id) => id !== node.id);
}

export function renameNode(drawing, node, id) {
  const renamed = (each) => (each === node.id ? id : each);
  for (const edge of drawing.edges) [edge.from, edge.to] = [renamed(edge.from), renamed(edge.to)];
  drawing.terminals = drawing.terminals.map(renamed);
  node.id = id;
}

// What tells a node or an edge from the others when the drawing is sent anew.
export const identities = ({ nodes, edges }) =>
  new Map([...nodes.map((node) => [node, `node ${node.id}`]), ...edges.map((edge, at) => [edge, JSON.stringify([at, edge.from, edge.to])])]);

export const essence = ({ nodes, edges, terminals, isMap }) =>
  JSON.stringify([
    isMap,
    nodes.map(({ id, x, y, component }) => [id, x, y, component]),
    edges.map(({ from, to, component, directed, label }) => [from, to, component, directed, label]),
    terminals,
  ]);
