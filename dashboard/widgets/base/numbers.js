// The browser's half of dashboard/ui/numbers.py; a test holds the two to the same output.

export function formatNumber(value, digits = 6) {
  if (value === 0) return "0";
  const [mantissa, exponent] = Math.abs(value).toExponential(digits - 1).split("e").map(Number);
  const isPlain = exponent >= -4 && exponent < 6;
  const text = isPlain ? `${Number(`${mantissa}e${exponent}`)}` : `${mantissa}e${exponent}`;
  return value < 0 ? `−${text}` : text;
}

export function formatProbability(p, q) {
  if (q === 0 || p < 0.999) return formatNumber(p);
  if (q < 1e-7) return `1 − ${formatNumber(q, 4)}`;
  return formatNumber(p, 4 - Math.ceil(Math.log10(q) + 1e-9));
}

const complement = (value) => Number((1 - value).toFixed(15));
export const fromP = (p) => ({ p, q: p < 0.5 ? 1 - p : complement(p), given: "p" });
export const fromQ = (q) => ({ p: q < 0.5 ? 1 - q : complement(q), q, given: "q" });

// The text of an input field: unlike a readout, it must read back to the same number.
export const entryText = ({ p, q }) => (q > 0 && q < 1e-7 ? `1 − ${q.toExponential()}` : `${p}`);

// Reads 0.9, 0,9, 90%, 1 − 1e-9 and q = 1e-9. Returns null for anything else.
export function parseProbability(text) {
  const form = /^(?:p=)?(q=|1-)?((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(%?)$/;
  const match = form.exec(text.toLowerCase().replace(/\s/g, "").replace(/−/g, "-").replace(",", "."));
  if (!match) return null;
  const value = match[3] ? Number((match[2] / 100).toPrecision(15)) : Number(match[2]);
  return value > 1 ? null : (match[1] ? fromQ : fromP)(value);
}

export const probabilityHelp = (name, text) =>
  `${name}: "${text}" is not a probability. Type a number from 0 to 1, such as 0.95, 95% or 1 − 1e-9.`;
