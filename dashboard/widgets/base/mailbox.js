// Messages to Python. Streamlit keeps only a component's newest state, so quick actions would get
// lost. Here one batch is in flight at a time, and stays in the outbox until its receipt comes back.

import { ORPHANED, noteUnsent } from "./unsent.js";

const RESEND_MS = 2000;

const isScriptIdle = () => !document.querySelector('[data-test-script-state="running"]');

export class Mailbox {
  #sender = Math.random().toString(36).slice(2);
  #outbox = [];
  #count = 0;
  #inFlight = 0;
  #attempt = 0;
  #timer;
  #setState;
  #session;

  get isIdle() {
    return this.#outbox.length === 0;
  }

  // A message with a topic replaces the last one if that has the same topic and is still unsent.
  send(message, topic) {
    const last = this.#outbox.at(-1);
    if (topic && last?.topic === topic && last.number > this.#inFlight) this.#outbox.pop();
    this.#outbox.push({ ...message, topic, number: ++this.#count });
    if (!topic) noteUnsent(this.#sender, this.#outbox);
    if (!this.#inFlight) this.#post();
  }

  update({ data, setStateValue }) {
    this.#setState = setStateValue;
    if (data.session !== (this.#session ?? data.session)) {
      // The server was restarted. What is unsent reaches it through the keeper, after the draft.
      clearTimeout(this.#timer);
      [this.#outbox, this.#inFlight] = [[], 0];
    }
    this.#session = data.session;
    const [sender, number] = data.receipt ?? [];
    if (sender !== this.#sender) return;
    this.#outbox = this.#outbox.filter((message) => message.number > number);
    noteUnsent(this.#sender, this.#outbox);
    if (number < this.#inFlight) return;
    clearTimeout(this.#timer);
    this.#inFlight = 0;
    if (!this.isIdle) this.#post();
  }

  close() {
    clearTimeout(this.#timer);
    const edits = this.#outbox.filter((message) => message.drawing || message.names);
    noteUnsent(this.#sender, []);
    if (edits.length) dispatchEvent(new CustomEvent(ORPHANED, { detail: edits }));
  }

  #post() {
    this.#inFlight = this.#count;
    const mail = { sender: this.#sender, attempt: ++this.#attempt, messages: [...this.#outbox] };
    this.#setState("mail", mail);
    // A new attempt would interrupt a script that is still at work on the last.
    const retry = () => (isScriptIdle() ? this.#post() : (this.#timer = setTimeout(retry, RESEND_MS)));
    this.#timer = setTimeout(retry, RESEND_MS);
  }
}
