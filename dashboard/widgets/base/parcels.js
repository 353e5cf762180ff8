// @ts-check
// Large values in a widget's data come as { parcel: token }, and are fetched once. See parcels.py.

const MOST_KEPT = 4;

/** @typedef {{ value?: unknown, arrival: Promise<unknown> }} Parcel */

/** @type {Map<string, Parcel>} */
const parcels = new Map();

/** @param {string} token */
function parcelFor(token) {
  /** @type {Parcel} */
  const parcel = parcels.get(token) ?? { arrival: fetchParcel(token) };
  parcels.delete(token);
  parcels.set(token, parcel);
  for (const old of [...parcels.keys()].slice(0, -MOST_KEPT)) parcels.delete(old);
  return parcel;
}

/** @param {string} token */
async function fetchParcel(token) {
  try {
    const response = await fetch(new URL(`../../parcels/${token}`, import.meta.url));
    const value = await response.json();
    Object.assign(parcels.get(token) ?? {}, { value });
    return value;
  } catch (error) {
    parcels.delete(token);
    throw error;
  }
}

/**
 * The data with its parcels opened: at once if they are here already.
 * @param {Record<string, any>} data
 * @returns {Record<string, any> | Promise<Record<string, any>>}
 */
export function unpacked(data) {
  const keys = Object.keys(data).filter((key) => data[key]?.parcel);
  const own = keys.map((key) => parcelFor(data[key].parcel));
  /** @param {unknown[]} values */
  const filled = (values) => ({ ...data, ...Object.fromEntries(keys.map((key, at) => [key, values[at]])) });
  if (own.every((parcel) => "value" in parcel)) return filled(own.map((parcel) => parcel.value));
  return Promise.all(own.map((parcel) => parcel.arrival)).then(filled);
}
