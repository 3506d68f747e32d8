// The street or aerial tiles: the only thing that the page ever fetches, and only once they are chosen.

import { announce, byId } from "./dom.js";
import { TILE_PX } from "./view.js";

/** @import { About, Background } from "./atlas.js" */
/** @import { View } from "./view.js" */

const IS_ON_DISK = location.protocol === "file:";
/** OpenStreetMap's servers ask for a Referer, which a page on disk cannot send. */
const NEEDS_REFERRER = /^https?:\/\/([\w-]+\.)*openstreetmap\.org\//i;

/** @param {About} about */
export function usableBackgrounds({ backgrounds }) {
  return backgrounds.filter(({ url }) => !(IS_ON_DISK && NEEDS_REFERRER.test(url)));
}

/** A refusal may come as a picture, which no script can tell from a map. @param {About} about @param {Background | undefined} chosen */
export function backgroundNote(about, chosen) {
  if (IS_ON_DISK && /^https?:/i.test(chosen?.url ?? "")) {
    return "This page is open from disk, so it cannot tell the tile server which site is asking. Some servers refuse that, and send a warning in place of the map.";
  }
  const withheld = about.backgrounds.find((background) => !usableBackgrounds(about).includes(background));
  return withheld ? `The ${withheld.name} background is offered only when this page is on a website.` : "";
}

export class Tiles {
  /** @type {Map<string, {image: HTMLImageElement, column: number, row: number, count: number}>} */
  #shown = new Map();

  /** Moves those that are there already. @param {View} view */
  follow(view) {
    for (const { image, column, row, count } of this.#shown.values()) {
      const [left, top] = view.toPixels(column / count, row / count);
      // The extra half pixel closes the seams.
      image.style.transform = `translate(${left}px, ${top}px) scale(${(view.scale / count + 0.5) / TILE_PX})`;
    }
  }

  /** Fetches those that the view needs, and drops the rest. @param {View} view @param {Background | undefined} source */
  renew(view, source) {
    const earlier = this.#shown;
    this.#shown = new Map();
    byId("tile-credit").textContent = source?.credit ?? "";
    const zoom = Math.min(Math.round(view.zoom), source?.max_zoom ?? 0);
    const count = 2 ** zoom;
    const [left, top, right, bottom] = view.box.map((side) => Math.floor(side * count));
    for (let row = Math.max(0, top); source && row <= Math.min(count - 1, bottom); row++) {
      for (let column = left; column <= right; column++) {
        const wrapped = ((column % count) + count) % count;
        const url = source.url.replace("{z}", `${zoom}`).replace("{x}", `${wrapped}`).replace("{y}", `${row}`);
        const key = `${column} ${url}`;
        this.#shown.set(key, earlier.get(key) ?? { image: this.#fetch(url), column, row, count });
        earlier.delete(key);
      }
    }
    for (const { image } of earlier.values()) image.remove();
    this.follow(view);
  }

  /** @param {string} src */
  #fetch(src) {
    const image = Object.assign(new Image(TILE_PX, TILE_PX), { alt: "", src });
    image.addEventListener("error", () => {
      image.hidden = true;
      if (image.isConnected) announce("The background did not load. It needs a network, and may not cover this place.");
    });
    return byId("tiles").appendChild(image);
  }
}
