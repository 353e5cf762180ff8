// Keeps the system in the browser's own storage, and brings it back to a new session.
//
// A draft is the text of a system file. Each tab has its own in sessionStorage, which outlives a
// refresh. For a tab that was closed, recent drafts are also in localStorage, each under a key
// that only one page ever writes to.

import { widget } from "../base/dom.js";
import { ORPHANED, read, takeUnsent, write } from "../base/unsent.js";

const OWN = "reliacore.draft";
const RECENT = "reliacore.recent.";
const MOST_RECENT = 20;
const PAGE = Math.random().toString(36).slice(2);

function recentDrafts() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(RECENT));
    const drafts = keys.map((key) => ({ ...read("localStorage", key, {}), key }));
    return drafts.filter((draft) => typeof draft.text === "string").sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

class Keeper {
  constructor(_root, mailbox) {
    this.mailbox = mailbox;
    this.onOrphans = ({ detail }) => mailbox.send({ unsent: detail });
    addEventListener(ORPHANED, this.onOrphans);
  }

  update(data) {
    if (!data.hasRestored) return this.#restore(data.session);
    if (data.wantsRecent && !this.hasListed) {
      this.mailbox.send({ recent: recentDrafts().map(({ text, name, time }) => ({ text, name, when: new Date(time).toLocaleString() })) });
    }
    this.hasListed = data.wantsRecent;
    if (data.draft === this.saved) return;
    this.saved = data.draft;
    const isKept = data.draft === null ? false : write("sessionStorage", OWN, data.draft);
    if (!isKept) write("sessionStorage", OWN, null);
    else if (data.isOwnWork) this.#remember(data);
    if (isKept !== data.isKept) this.mailbox.send({ isKept });
  }

  #restore(session) {
    if (this.session === session) return;
    [this.session, this.saved] = [session, undefined];
    const own = read("sessionStorage", OWN, null);
    this.mailbox.send({ restore: own ?? recentDrafts()[0]?.text ?? null, isOwn: own !== null, unsent: takeUnsent() });
  }

  #remember({ draft: text, name, document, session }) {
    const key = `${RECENT}${PAGE}.${session}.${document}`;
    const others = recentDrafts().filter((draft) => draft.key !== key);
    if (others.some((draft) => draft.text === text)) return;
    const dropOldest = () => localStorage.removeItem(others.pop().key);
    while (others.length >= MOST_RECENT) dropOldest();
    while (!write("localStorage", key, { text, name, time: Date.now() }) && others.length) dropOldest();
  }

  close() {
    removeEventListener(ORPHANED, this.onOrphans);
  }
}

export default widget(Keeper);
