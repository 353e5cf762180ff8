// @ts-check
// Which part of a fault tree is on show. What does not fit is folded, rather than made tiny.

/**
 * @typedef {import("./logic.js").Tree} Tree
 * @typedef {import("./types.js").Place} Place
 * @typedef {import("./types.js").Plan} Plan
 * @typedef {(plan: Plan) => boolean} Fits
 */

export const MOST_PLACES = 2500;
const AT_ONCE = 40; // Inputs that one click brings out.
const MOST_TRIES = 60;

/**
 * Row by row from the top. A shared gate is drawn out where it comes first, and is a transfer elsewhere.
 * @param {Tree} tree
 * @param {Plan} plan
 * @param {string[]} [lit] Those of these events that are folded away hang under a gate that holds them.
 */
export function placesOf(tree, plan, lit = []) {
  /** @type {Place[]} */
  const places = [];
  const drawn = new Set();
  /** @type {(name: string, parent: Place | null, at: number, hidden?: string[]) => void} */
  const add = (name, parent, at, hidden) => {
    const kind = hidden ? "more" : !tree.gates.has(name) ? "event" : !tree.inputsOf(name).length ? "house" : drawn.has(name) ? "transfer" : "gate";
    const [key, depth] = parent ? [`${at} ${parent.name}`, parent.depth + 1] : ["top", 0];
    /** @type {Place} */
    const place = { key, kind, name, parent, at, depth, inputs: [], hidden: hidden ?? [], x: 0, y: 0, width: 0, height: 0, trunk: 0 };
    if (kind === "event") place.component = name;
    drawn.add(name);
    places.push(place);
    parent?.inputs.push(place);
  };
  add(tree.top, null, 0);
  for (const place of places) {
    if (place.kind !== "gate") continue;
    const [inputs, shown] = [tree.inputsOf(place.name), plan.get(place.name)];
    if (!shown || places.length > MOST_PLACES) place.hidden = inputs;
    else {
      inputs.forEach((name, at) => shown.has(at) && add(name, place, at));
      const rest = inputs.filter((_, at) => !shown.has(at));
      if (rest.length) add(place.name, place, -1, rest);
    }
  }
  const folded = places.filter(({ hidden }) => hidden.length).sort((a, b) => Number(a.kind === "more") - Number(b.kind === "more"));
  const unseen = lit.filter((each) => !drawn.has(each));
  // All or none, or some of a large set would be taken for the whole.
  for (const [at, name] of unseen.length > AT_ONCE ? [] : unseen.entries()) {
    const holder = folded.find(({ hidden }) => hidden.some((each) => tree.holdersOf(name).has(each)));
    if (!holder) continue;
    add(name, holder, -2 - at);
    places[places.length - 1].isDeep = true;
  }
  return places;
}

/**
 * A copy of the plan that shows more of this gate's inputs.
 * @param {Tree} tree
 * @param {Plan} plan
 * @param {string} name
 */
export function unfolded(tree, plan, name, count = AT_ONCE) {
  const shown = plan.get(name) ?? new Set();
  const more = [...tree.inputsOf(name).keys()].filter((at) => !shown.has(at));
  return new Map(plan).set(name, new Set([...shown, ...more.slice(0, more.length > count + 1 ? count : Infinity)]));
}

/**
 * @param {Tree} tree
 * @returns {Plan}
 */
export const everything = (tree) => new Map(tree.topDown.map((name) => [name, new Set(tree.inputsOf(name).keys())]));

/**
 * As much as fits: the ways to the leading events, and then from the top down. The top gate is always unfolded.
 * @param {Tree} tree
 * @param {string[]} leaders
 * @param {Fits} fits
 */
export function fromTheTop(tree, leaders, fits) {
  const starts = [AT_ONCE, 29, 19, 11, 7, 3].map((count) => unfolded(tree, new Map(), tree.top, count));
  let plan = starts.find(fits) ?? starts[starts.length - 1];
  for (const name of leaders) {
    const wider = tree.withWayTo(plan, name);
    if (fits(wider)) plan = wider;
  }
  const tried = new Set([tree.top]);
  while (tried.size < MOST_TRIES) {
    const next = placesOf(tree, plan).find(({ kind, name }) => kind === "gate" && !tried.has(name));
    if (!next) break;
    tried.add(next.name);
    const wider = unfolded(tree, plan, next.name);
    if (fits(wider)) plan = wider;
  }
  return plan;
}

/**
 * For a lit set, as much as fits. Of a cut that is the gates which it makes occur, from the top down.
 * @param {Tree} tree
 * @param {string[]} members
 * @param {Plan} reasons Empty unless the set is a cut.
 * @param {Fits} fits
 */
export function aroundSet(tree, members, reasons, fits) {
  /** @type {Plan} */
  let plan = new Map();
  /** @param {Plan} wider */
  const widen = (wider) => (plan = fits(wider) ? wider : plan);
  for (const [name, shown] of [...reasons].slice(0, MOST_TRIES)) widen(new Map(plan).set(name, shown));
  for (const name of reasons.size ? [] : members.slice(0, MOST_TRIES)) widen(tree.withWayTo(plan, name));
  for (const name of [tree.top, ...plan.keys()].slice(0, MOST_TRIES)) widen(unfolded(tree, plan, name));
  return plan;
}
