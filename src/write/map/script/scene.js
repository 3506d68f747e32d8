// What the reader has chosen to see, and the rows that follow from it.

import { rowsWhere } from "./atlas.js";
import { usableBackgrounds } from "./background.js";
import { coloringOf } from "./colors.js";
import { Site } from "./data.js";
import { LAYERS } from "./layers.js";
import { View } from "./view.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Coloring } from "./colors.js" */
/** @import { Table } from "./data.js" */
/** @import { Road } from "./road.js" */

/** From this zoom, crashes lie far enough apart to be drawn over a layer without hiding it. */
const CRASHES_ON_TOP_ZOOM = 12.5;
/** By severity. They are purples, which no layer uses. */
const OVERLAY_COLORS = ["#2e0a7a", "#7a35d6", "#b794f4", "#b794f4", "#b794f4"];

/** Each is text, as in a link, and empty by default. */
export const NO_CHOICES = { layer: "", color: "", area: "", kind: "", crashes: "", background: "" };

export class Scene {
  view = new View();
  choices = { ...NO_CHOICES };
  /** @type {Site | Road | null} */
  selected = null;
  /** What the last search found. @type {Site | Road | null} */
  found = null;
  /** @type {Map<string, Coloring>} */
  #colorings = new Map();
  /** @type {Map<Table, {filter: string, passes: Uint8Array}>} */
  #filtered = new Map();

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.atlas = atlas;
  }

  get table() {
    return this.atlas.tables.get(this.choices.layer) ?? this.atlas.roads;
  }

  /** The crashes, where they are drawn over another layer. */
  get overlay() {
    const crashes = this.atlas.tables.get("crashes");
    return this.choices.crashes && crashes !== this.table ? crashes : undefined;
  }

  /** The layer and any overlay, the lower first. */
  get drawn() {
    const { table, overlay } = this;
    if (!overlay) return [table];
    return this.view.zoom < CRASHES_ON_TOP_ZOOM ? [overlay, table] : [table, overlay];
  }

  /** By class. @param {Table} table */
  colors(table) {
    return table === this.overlay ? OVERLAY_COLORS : this.atlas.about.colors;
  }

  get background() {
    return usableBackgrounds(this.atlas.about).find(({ name }) => name === this.choices.background);
  }

  /** Those that have a value somewhere. @param {Table} table */
  measures(table) {
    const all = LAYERS[table.name].measures.split(" ");
    const known = all.filter((name) => table.values(name).some((value) => !Number.isNaN(value)));
    return known.length ? known : all.slice(0, 1);
  }

  measure(table = this.table) {
    const measures = this.measures(table);
    return table === this.table && measures.includes(this.choices.color) ? this.choices.color : measures[0];
  }

  coloring(table = this.table) {
    const measure = this.measure(table);
    const coloring = this.#colorings.get(table.name + measure) ?? coloringOf(this.atlas, table, measure);
    this.#colorings.set(table.name + measure, coloring);
    return coloring;
  }

  /** By row, 1 where it passes the filters. */
  passes(table = this.table) {
    const { area, kind } = this.choices;
    const [known, filter] = [this.#filtered.get(table), `${kind} ${area}`];
    if (known?.filter === filter) return known.passes;
    const passes = new Uint8Array(table.rows).fill(1);
    for (let row = 0; (area || kind) && row < table.rows; row++) {
      const site = new Site(table, row);
      const isInArea = !area || this.atlas.areaOf(site) === area;
      passes[row] = Number(isInArea && (!kind || this.atlas.roadOf(site).text("road_kind") === kind));
    }
    this.#filtered.set(table, { filter, passes });
    return passes;
  }

  /** The rows that pass the filters. @param {Table} table */
  passing(table) {
    const passes = this.passes(table);
    return rowsWhere(table.rows, (row) => passes[row] > 0);
  }

  /** The rows that pass the filters and are in a view. @param {Table} table @param {View} view */
  visible(table, { box }) {
    const [passes, shapes] = [this.passes(table), this.atlas.shapes(table)];
    return rowsWhere(table.rows, (row) => passes[row] > 0 && shapes.meets(row, box));
  }

  /** Brings in all the roads that pass the filters. */
  fitAll() {
    const { roads } = this.atlas;
    this.view.fit(this.atlas.shapes(roads).around(this.passing(roads)), 0.94, 16);
  }

  /** The site at a pixel: the one that is drawn on top, else the road. @param {number} left @param {number} top */
  pick(left, top, reachPx = 8) {
    const [x, y] = this.view.toWorld(left, top);
    const near = Object.assign(new View(), { x, y, zoom: this.view.zoom, width: 0, height: 0 }).widened(reachPx);
    for (const table of new Set([...this.drawn.reverse(), this.atlas.roads])) {
      const [shapes, { classes }] = [this.atlas.shapes(table), this.coloring(table)];
      let [best, least] = [-1, Infinity];
      for (const row of this.visible(table, near)) {
        const pixels = shapes.distance(row, x, y) * near.scale;
        // Worse sites are drawn wider and on top, so they win a near tie.
        if (pixels <= reachPx && pixels + classes[row] < least) [best, least] = [row, pixels + classes[row]];
      }
      if (best >= 0) return new Site(table, best);
    }
    return null;
  }
}
