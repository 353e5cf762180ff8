// Messages to Python. Streamlit keeps only a component's newest state, so quick actions would get
// lost. Here one batch is in flight at a time, and stays in the outbox until its receipt comes back.

const RESEND_MS = 2000;

export class Mailbox {
  #sender = Math.random().toString(36).slice(2);
  #outbox = [];
  #count = 0;
  #inFlight = 0;
  #attempt = 0;
  #timer;
  #setState;

  get isIdle() {
    return this.#outbox.length === 0;
  }

  // A message with a topic replaces the last one if that has the same topic and is still unsent.
  send(message, topic) {
    const last = this.#outbox.at(-1);
    if (topic && last?.topic === topic && last.number > this.#inFlight) this.#outbox.pop();
    this.#outbox.push({ ...message, topic, number: ++this.#count });
    if (!this.#inFlight) this.#post();
  }

  update({ data, setStateValue }) {
    this.#setState = setStateValue;
    const [sender, number] = data.receipt ?? [];
    if (sender !== this.#sender) return;
    this.#outbox = this.#outbox.filter((message) => message.number > number);
    if (number < this.#inFlight) return;
    this.close();
    this.#inFlight = 0;
    if (!this.isIdle) this.#post();
  }

  close() {
    clearTimeout(this.#timer);
  }

  #post() {
    this.#inFlight = this.#count;
    const mail = { sender: this.#sender, attempt: ++this.#attempt, messages: [...this.#outbox] };
    this.#setState("mail", mail);
    // Ever more slowly, since each new attempt interrupts the script that is working on the last.
    const wait = RESEND_MS * 4 ** (this.#outbox[0].tries = (this.#outbox[0].tries ?? 0) + 1);
    this.#timer = setTimeout(() => this.#post(), wait);
  }
}
