// Keeps the system in the browser's own storage, and brings it back to a new session.
//
// A draft is the text of a system file. Each tab has its own in sessionStorage, which outlives a
// refresh. For a tab that was closed, recent drafts are also in localStorage, each under a key
// that only one page ever writes to. A tab's scenarios, as pairs of a name and such a text, are in
// sessionStorage too.

import { widget } from "../base/dom.js";
import { ORPHANED, read, takeUnsent, write } from "../base/unsent.js";
import { keepCourse, storedCourse } from "./course.js";

const OWN = "reliacore.draft";
const SCENARIOS = "reliacore.scenarios";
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
    // A restarted server ignores a widget in a fragment until the whole page has run once.
    const app = document.querySelector('[data-testid="stApp"]');
    this.connection = new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && mailbox.send({ isBack: true }));
    if (app) this.connection.observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  update(data) {
    if (!data.hasRestored) return this.#restore(data.session);
    if (data.wantsRecent && !this.hasListed) {
      this.mailbox.send({ recent: recentDrafts().map(({ text, name, time }) => ({ text, name, when: new Date(time).toLocaleString() })) });
    }
    this.hasListed = data.wantsRecent;
    keepCourse(data.course, data.setAside);
    if (data.draft !== this.saved) this.#keepDraft(data);
    this.#keepScenarios(data);
  }

  #keepScenarios({ scenarios, areScenariosKept }) {
    if (scenarios === this.savedScenarios) return;
    this.savedScenarios = scenarios;
    const areKept = scenarios !== null && (write("sessionStorage", SCENARIOS, scenarios) || !scenarios.length);
    if (!areKept) write("sessionStorage", SCENARIOS, []);
    if (areKept !== areScenariosKept) this.mailbox.send({ areScenariosKept: areKept });
  }

  #keepDraft(data) {
    this.saved = data.draft;
    const store = () => write("sessionStorage", OWN, data.draft);
    const makeRoom = () => {
      this.savedScenarios = undefined;
      return write("sessionStorage", SCENARIOS, []);
    };
    const isKept = data.draft !== null && (store() || (makeRoom() && store()));
    if (!isKept) write("sessionStorage", OWN, null);
    else if (data.isOwnWork) this.#remember(data);
    if (isKept !== data.isKept) this.mailbox.send({ isKept });
  }

  #restore(session) {
    if (this.session === session) return;
    [this.session, this.saved, this.savedScenarios] = [session, undefined, undefined];
    const own = read("sessionStorage", OWN, null);
    const scenarios = read("sessionStorage", SCENARIOS, []);
    this.mailbox.send({ restore: own ?? recentDrafts()[0]?.text ?? null, isOwn: own !== null, scenarios, unsent: takeUnsent(), ...storedCourse(recentDrafts().length > 0) });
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
    this.connection.disconnect();
  }
}

export default widget(Keeper);
