// @ts-check
// Plays the samples that Python has drawn, at the viewer's pace, and asks for more in good time.

import { html, setAttributes, setText, widget } from "../base/dom.js";
import { commandOf, listen } from "../base/pointing.js";
import { prefersStillness } from "../base/scale.js";
import { FormSwitch } from "../diagram/forms.js";
import { mustWait } from "../diagram/loading.js";
import { Lane } from "./lane.js";
import { axisFor } from "./pile.js";
import { Player } from "./player.js";

/** @typedef {{ programmes: string[], programme: string, form?: string } & Partial<import("./types.js").Film>} Data */

// `size` is the number of samples in a frame, with 0 for as many as the server can draw.
const SPEEDS = [
  { name: "Slow motion", size: 1, ms: 1500 },
  { name: "1 sample a second", size: 1, ms: 1000 },
  { name: "10 a second", size: 1, ms: 100 },
  { name: "Up to 100 a second", size: 10, ms: 100 },
  { name: "Up to 10,000 a second", size: 1000, ms: 100 },
  { name: "Full speed", size: 0, ms: 60 },
];
const BEATS_IN_A_SECOND = 6;
const STILL_MS = 1000;

class Watch {
  #player = new Player();
  /** @type {Lane[]} */
  #lanes = [];
  /** @type {import("./types.js").Film | undefined} */
  #film;
  #isPlaying = false;
  /** @type {(() => boolean) | null} A move that waits for its frame. */
  #owed = null;
  #timer = 0;
  #picturedAt = 0;

  /**
   * @param {HTMLElement} root
   * @param {import("../base/mailbox.js").Mailbox} mailbox
   */
  constructor(root, mailbox) {
    this.mailbox = mailbox;
    /** @type {(name: string, command: string, keys?: string) => HTMLButtonElement} */
    const button = (name, command, keys) => html("button", { class: command, title: keys, onclick: () => this.#obey(command) }, name);
    this.play = button("Play", "play", "Space");
    this.back = button("Back", "back", "←");
    const onchange = () => mailbox.send({ programme: this.choice.value });
    this.choice = html("select", { "aria-label": "Methods to watch", onchange });
    this.speed = html("input", { type: "range", max: SPEEDS.length - 1, value: 1, "aria-label": "Speed", oninput: () => this.#setSpeed() });
    this.speedName = html("span", { class: "speed" });
    const steps = [this.play, this.back, button("Step", "step", "→"), button("Next sample", "sample"), button("Clear", "clear")];
    this.forms = new FormSwitch((form) => mailbox.send({ form }, undefined));
    this.stage = html("div", { class: "stage" });
    root.append(html("div", { class: "controls" }, ...steps, html("label", {}, this.speed, this.speedName), this.choice), this.stage);
    root.onkeydown = (event) => {
      const command = commandOf(event);
      if (!command) return;
      event.preventDefault();
      this.#obey(command);
    };
    this.stopListening = listen("command", ([command]) => this.#obey(command));
    this.resizing = new ResizeObserver(() => this.#show());
    this.resizing.observe(this.stage);
    this.#setSpeed();
  }

  get #speed() {
    return SPEEDS[this.speed.value];
  }

  /** @param {Data} data */
  update(data) {
    this.newest = data;
    if (mustWait(data.drawing, this.stage, () => this.newest === data && this.update(data))) return;
    if (!this.choice.length) this.choice.append(...data.programmes.map((name) => html("option", {}, name)));
    if (this.mailbox.isIdle) this.choice.value = data.programme;
    const before = this.#film;
    const film = (this.#film = data.film ? /** @type {import("./types.js").Film} */ (data) : undefined);
    this.forms.show(data.form);
    if (film?.film !== before?.film || film?.drawing.isTree !== before?.drawing.isTree) {
      for (const lane of this.#lanes) lane.close();
      this.stage.replaceChildren();
      this.#lanes = film?.lanes.map((lane) => new Lane(this.stage, lane, film)) ?? [];
      this.#lanes.at(-1)?.canvas.element.append(this.forms.element);
    }
    if (film?.film !== before?.film) {
      this.#player = new Player();
      this.#owed = () => this.#player.nextFrame(1);
    }
    if (film && (film.film !== before?.film || film.reel.number !== before.reel.number)) this.#player.take(film.reel);
    else if (!this.#owed) return this.#show();
    this.#move(this.#owed ?? (() => true));
  }

  /** @param {string} command */
  #obey(command) {
    const player = this.#player;
    this.#isPlaying = command === "play" ? !this.#isPlaying : this.#isPlaying && command === "clear";
    this.#owed = null;
    if (command === "back") player.back();
    if (command === "clear") player.forget();
    if (command === "step") this.#move(() => player.nextBeat());
    else if (command === "sample" || !player.now) this.#move(() => player.nextFrame(1));
    else this.#move(() => true);
    if (command === "play" || command === "clear") this.#wait(command === "play" ? 0 : this.#speed.ms);
  }

  #setSpeed() {
    setText(this.speedName, this.#speed.name);
    this.speed.setAttribute("aria-valuetext", this.#speed.name);
    this.#wait(0);
  }

  /** @param {number} ms */
  #wait(ms) {
    clearTimeout(this.#timer);
    if (this.#isPlaying) this.#timer = setTimeout(() => requestAnimationFrame(() => this.#tick()), ms);
  }

  #tick() {
    if (!this.#isPlaying) return;
    const [player, { size, ms }, began] = [this.#player, this.#speed, performance.now()];
    const stride = () => (ms > 1000 ? 1 : Math.ceil((player.beats - 1) / (BEATS_IN_A_SECOND - 1)));
    if (ms >= 1000) this.#move(() => player.nextBeat(stride()));
    else this.#move(() => player.wholeFrame(size));
    const turns = ms === 1000 ? 1 + Math.ceil((player.beats - 1) / (stride() || 1)) : 1;
    this.#wait(ms / turns - (performance.now() - began) - 8);
  }

  /** @param {() => boolean} move It returns false if its frame has not come yet. */
  #move(move) {
    if (!this.#film) return;
    const hasMoved = move();
    this.#owed = hasMoved || (this.#isPlaying && this.#player.now) ? null : move;
    const size = this.#isPlaying && !this.#owed ? this.#speed.size : 1;
    const isWanted = !hasMoved || (this.#isPlaying && this.#player.runsLow(size));
    if (isWanted && this.mailbox.isIdle) this.mailbox.send({ size }, "reel");
    this.#show();
  }

  #show() {
    const [player, film] = [this.#player, this.#film];
    setText(this.play, this.#isPlaying ? "Pause" : "Play");
    this.back.disabled = player.isAtStart;
    setAttributes(this.stage, { "aria-busy": Boolean(this.#owed && film) && "true" });
    const { now } = player;
    if (!film || !now) return;
    const isRushing = this.#isPlaying && this.#speed.ms < 1000;
    const isUnhurried = !this.#isPlaying || this.#speed.ms > 1000;
    // For a viewer who asks for less motion, the drawings change once a second at most.
    const holdsPicture = this.#isPlaying && prefersStillness() && performance.now() - this.#picturedAt < STILL_MS;
    if (!holdsPicture) this.#picturedAt = performance.now();
    const tallies = this.#lanes.map((_, at) => player.tally(at));
    const axis = axisFor(tallies, film.truth, film.binsADecade);
    this.#lanes.forEach((lane, at) => {
      const story = now.frame[at];
      const last = story.beats.length - 1;
      // In a rush a walk shows one of its cuts, and each time the next.
      const beat = isRushing ? (2 * lane.turns++) % Math.max(last, 1) : Math.min(player.beat, last);
      if (!holdsPicture) lane.show(story, beat, { isUnhurried, isPlaying: this.#isPlaying });
      const banked = beat < last && !isRushing ? story.beats[beat].banked : undefined;
      lane.pile.show(tallies[at], axis, film.truth, banked);
    });
  }

  close() {
    this.#isPlaying = false;
    clearTimeout(this.#timer);
    this.stopListening();
    this.resizing.disconnect();
    for (const lane of this.#lanes) lane.close();
  }
}

export default widget(Watch);
