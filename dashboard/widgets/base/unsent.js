// Edits that Python has not yet confirmed. The keeper hands them in if their widget cannot:
// after a page switch, a refresh or a lost connection.

const KEY = "reliacore.unsent";
export const ORPHANED = "reliacore-orphaned";

// Storage may be forbidden or full; the page must work all the same.
export function read(storage, key, fallback) {
  try {
    return JSON.parse(window[storage].getItem(key)) ?? fallback;
  } catch {
    return fallback;
  }
}

export function write(storage, key, value) {
  try {
    window[storage].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function noteUnsent(sender, messages) {
  const edits = messages.filter((message) => message.drawing || message.names);
  const { [sender]: before, ...others } = read("sessionStorage", KEY, {});
  if (before || edits.length) write("sessionStorage", KEY, edits.length ? { ...others, [sender]: edits } : others);
}

export function takeUnsent() {
  const edits = Object.values(read("sessionStorage", KEY, {})).flat();
  write("sessionStorage", KEY, {});
  return edits;
}
