// The search box and its results, as a combo box.

import { byId, element, fill } from "./dom.js";
import { Search } from "./search.js";
import { counted } from "./words.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Match } from "./search.js" */

export class SearchBox {
  #query = /** @type {HTMLInputElement} */ (byId("query"));
  /** @type {Match[]} */
  #matches = [];
  #active = 0;

  /** @param {Atlas} atlas @param {(target: Match["target"] | null) => void} go Gets null when the box is emptied. */
  constructor(atlas, go) {
    this.search = new Search(atlas);
    this.go = go;
  }

  listen() {
    this.#query.addEventListener("input", () => (this.#suggest() ? null : this.go(null)));
    this.#query.addEventListener("keydown", (event) => this.#pressed(event));
    this.#query.addEventListener("blur", () => this.#show(false));
    // The focus stays in the box, so that the results are still there for the click.
    byId("results-box").addEventListener("mousedown", (event) => event.preventDefault());
    byId("search").addEventListener("submit", (event) => {
      event.preventDefault();
      if (byId("results-box").hidden) this.#suggest();
      this.#choose(this.#active);
    });
  }

  /** @param {boolean} isOpen */
  #show(isOpen) {
    byId("results-box").hidden = !isOpen;
    this.#query.setAttribute("aria-expanded", String(isOpen));
    if (!isOpen || !this.#matches.length) this.#query.removeAttribute("aria-activedescendant");
  }

  /** Returns whether anything is typed. */
  #suggest() {
    const asked = this.#query.value.trim();
    const { matches, more } = asked ? this.search.find(asked) : { matches: [], more: 0 };
    this.#matches = matches;
    fill(
      byId("found"),
      matches.map((match, place) => this.#option(match, place)),
    );
    const rest = more ? `Type more to narrow these down. The list leaves out ${counted(more, "more name")}.` : "";
    byId("found-note").textContent = matches.length ? rest : "No road or milepost matches that.";
    this.#show(Boolean(asked));
    this.#activate(0);
    return Boolean(asked);
  }

  /** @param {Match} match @param {number} place */
  #option({ title, detail }, place) {
    const option = element("li.entry", element("span", title, element("small", detail)));
    option.setAttribute("role", "option");
    option.addEventListener("click", () => this.#choose(place));
    return Object.assign(option, { id: `found-${place}` });
  }

  /** @param {number} place It wraps around. */
  #activate(place) {
    const options = [...byId("found").children];
    this.#active = options.length ? (place + options.length) % options.length : 0;
    for (const option of options) option.setAttribute("aria-selected", String(option === options[this.#active]));
    if (!options.length) return;
    this.#query.setAttribute("aria-activedescendant", options[this.#active].id);
    options[this.#active].scrollIntoView({ block: "nearest" });
  }

  /** @param {number} place */
  #choose(place) {
    if (!this.#matches[place]) return;
    this.#show(false);
    this.go(this.#matches[place].target);
  }

  /** @param {KeyboardEvent} event */
  #pressed(event) {
    const isOpen = !byId("results-box").hidden;
    if (event.key === "Escape" && isOpen) this.#show(false);
    else if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    else if (isOpen) this.#activate(this.#active + (event.key === "ArrowDown" ? 1 : -1));
    else this.#suggest();
    event.preventDefault();
    event.stopPropagation();
  }
}
