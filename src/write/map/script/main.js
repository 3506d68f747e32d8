// Starts the page, and joins what the reader does to what is shown.

import { Atlas } from "./atlas.js";
import { cardOf } from "./card.js";
import { SearchBox } from "./combo.js";
import { setUpControls, showChoices } from "./controls.js";
import { readBlock } from "./data.js";
import { announce, button, byId, element, fill } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { defineLayers } from "./layers.js";
import { followLink, linkTo } from "./link.js";
import { hasAnyToList, listedRows, showLegend, showList } from "./list.js";
import { Painter } from "./painter.js";
import { Scene } from "./scene.js";
import { listenForPulls } from "./sheet.js";

/** @import { Site } from "./data.js" */
/** @import { Road } from "./road.js" */
/** @typedef {{link: string, scrollTop: number, entry: string}} Place A view, how far its sheet is scrolled, and what has the focus. */

/** The view is at rest after this long. */
const REST_MS = 140;
/** The same while it is held. A slow frame must not pass for a rest, or each would bring on another drawing. */
const HELD_REST_MS = 700;
/** In a long drag, drawing takes at most about this share of the time. */
const DRAWING_SHARE = 0.08;

/** @param {"pushState" | "replaceState"} method @param {Place | null} place @param {string} link */
function writeHistory(method, place, link) {
  try {
    history[method](place, "", link);
  } catch {
    // A mail program's preview may forbid it, and the map works without.
  }
}

class Page {
  #timer = 0;
  #nextDrawingAt = 0;
  /** The list that the open panel was chosen from. @type {Place | null} */
  #listPlace = null;
  /** Where the last search put the middle of the map. */
  #foundAt = "";

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.scene = new Scene(atlas);
    this.painter = new Painter(this.scene);
  }

  start() {
    const { scene } = this;
    const isWide = !byId("handle").offsetParent;
    for (const id of ["options", "key"]) byId(id).toggleAttribute("open", isWide);
    const { thin_record } = scene.atlas.about;
    if (thin_record) byId("list-note").after(element("p.caution", thin_record));
    byId("simplified").append(...scene.atlas.about.notes.map((note) => element("p", note)));
    byId("simplified").hidden = !scene.atlas.about.notes.length;
    setUpControls(scene.atlas, (choices) => this.choose(choices));
    new SearchBox(scene.atlas, (target) => this.go(target)).listen();
    listenForPulls();
    listenForGestures(
      scene.view,
      (isHeld) => this.moved(isHeld),
      (left, top, reachPx) => this.select(scene.pick(left, top, reachPx)),
      (reachPx) => this.enter(reachPx),
    );
    byId("zoom-all").addEventListener("click", () => {
      scene.fitAll();
      this.redraw();
    });
    addEventListener("keydown", ({ key }) => key === "Escape" && scene.selected && this.back());
    addEventListener("popstate", ({ state }) => this.follow(state ?? undefined));
    this.measure();
    this.follow();
    new ResizeObserver(() => this.measure() && this.moved()).observe(byId("map"));
  }

  /** Returns whether the map's size has changed. */
  measure() {
    const [{ view }, map] = [this.scene, byId("map")];
    const [width, height] = [Math.max(1, map.clientWidth), Math.max(1, map.clientHeight)];
    const isNew = width !== view.width || height !== view.height;
    Object.assign(view, { width, height });
    return isNew;
  }

  /** @param {Place} [place] Where the reader was in the list or the panel. @param {string} link */
  follow(place, link = location.hash) {
    const isWhole = followLink(this.scene, link);
    this.show();
    if (!isWhole) announce("The link names something that is not on this map. It may be from another run.");
    if (!place) return;
    byId("side").scrollTop = place.scrollTop;
    document.getElementById(place.entry)?.focus({ preventScroll: true });
  }

  /** Keeps the present place for the browser's Back, before a panel opens or closes. @returns {Place} */
  leave() {
    const link = linkTo(this.scene);
    const place = { link, scrollTop: byId("side").scrollTop, entry: document.activeElement?.id ?? "" };
    writeHistory("replaceState", place, link);
    writeHistory("pushState", null, link);
    return place;
  }

  /** @param {Partial<Scene["choices"]>} choices */
  choose(choices) {
    const { scene } = this;
    const isNewList = "layer" in choices || "area" in choices || "kind" in choices;
    if (isNewList && scene.selected) this.leave();
    Object.assign(scene.choices, choices);
    if (isNewList) scene.selected = this.#listPlace = null;
    const isLost = isNewList && !listedRows(scene).length && hasAnyToList(scene);
    if ("area" in choices || isLost) scene.fitAll();
    this.show();
  }

  /** Goes to what a search found. @param {Site | Road | null} target */
  go(target) {
    const { scene } = this;
    scene.found = target;
    if (!target) return this.redraw();
    this.leave();
    const passes = scene.passes(target.table);
    if (!target.rows.some((row) => passes[row])) Object.assign(scene.choices, { area: "", kind: "" });
    scene.view.fit(scene.atlas.shapes(target.table).around(target.rows), 0.8, 15.5);
    this.#foundAt = this.middle;
    this.#listPlace = null;
    this.showPanel(target);
  }

  /** To the precision of a link, so that it outlasts the browser's Back. */
  get middle() {
    return [this.scene.view.x, this.scene.view.y].map((part) => part.toFixed(7)).join();
  }

  /** Opens the site in the middle. A winding road may not pass through the middle of its own view. @param {number} reachPx */
  enter(reachPx) {
    const { scene } = this;
    const found = this.middle === this.#foundAt ? scene.found : null;
    this.select(found ?? scene.pick(scene.view.width / 2, scene.view.height / 2, reachPx));
  }

  /** Goes to a site, on its own layer. @param {Site | Road} target */
  open(target) {
    const [{ scene }, place] = [this, this.leave()];
    if (!scene.selected) this.#listPlace = place;
    if (target.table !== scene.table) Object.assign(scene.choices, { layer: target.table.name, color: "" });
    scene.view.fit(scene.atlas.shapes(target.table).around(target.rows), 0.6, Math.max(16, scene.view.zoom));
    this.showPanel(target);
  }

  /** @param {Site | Road} target */
  showPanel(target) {
    this.scene.selected = target;
    this.show();
    byId("card").focus({ preventScroll: true });
  }

  /** Leaves the view as it is. @param {Site | Road | null} target */
  select(target) {
    if (target !== this.scene.selected) this.leave();
    this.scene.selected = target;
    this.#listPlace = null;
    this.show();
  }

  /** Returns to the list that the panel was chosen from. */
  back() {
    const place = this.#listPlace;
    if (!place) return this.select(null);
    this.leave();
    this.#listPlace = null;
    this.follow(place, place.link);
  }

  async copyLink() {
    const isCopied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    announce(isCopied ? "The link is copied." : "Copy the link from the browser's address bar.");
  }

  /** After any change of choice or selection. */
  show() {
    const { atlas, selected } = this.scene;
    announce("");
    showChoices(this.scene);
    showLegend(this.scene);
    const back = button("button", () => this.back(), "← Back to the list");
    const actions = element(
      "div.actions",
      back,
      button("button", () => this.copyLink(), "Copy link"),
    );
    fill(byId("card"), selected ? [actions, ...cardOf(atlas, selected, (site) => this.open(site))] : []);
    byId("card").hidden = !selected;
    document.body.classList.toggle("panel", Boolean(selected));
    byId("ranking").hidden = Boolean(selected);
    if (selected) byId("card").scrollIntoView({ block: "start" });
    this.redraw();
  }

  redraw() {
    clearTimeout(this.#timer);
    const started = performance.now();
    const rows = listedRows(this.scene);
    this.painter.paint(rows);
    showList(this.scene, rows, (site) => this.open(site));
    byId("map").setAttribute("aria-busy", "false");
    this.#nextDrawingAt = started + Math.max(500, (performance.now() - started) / DRAWING_SHARE);
    writeHistory("replaceState", history.state, linkTo(this.scene));
  }

  moved(isHeld = false) {
    const isCovered = this.painter.slide();
    clearTimeout(this.#timer);
    byId("map").setAttribute("aria-busy", "true");
    if (!isCovered && performance.now() > this.#nextDrawingAt) this.redraw();
    else this.#timer = setTimeout(() => this.redraw(), isHeld ? HELD_REST_MS : REST_MS);
  }
}

async function openMap() {
  announce("Opening the map…");
  const { about, tables } = await readBlock("results");
  defineLayers(about.lists);
  new Page(new Atlas(about, tables)).start();
}

openMap().catch((error) => {
  announce(`The map cannot open: ${error.message}. The file may be cut short, or the browser older than 2023.`);
  throw error;
});
