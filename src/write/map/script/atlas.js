// The tables together: where each row lies, and which road it is on.

import { Site } from "./data.js";

/** @import { Table } from "./data.js" */
/** @import { Road } from "./road.js" */
/** @import { Wording } from "./wording.js" */
/**
 * @typedef {{name: string, title: string, noun: string, measures: string, isPoint: boolean}} ListHead
 * @typedef {{name: string, url: string, credit: string, max_zoom: number}} Background
 * @typedef {object} About Written by `about` in `mod.rs`.
 * @property {[number, number] | null} years
 * @property {number} noticeable_degree A gentler bend counts as straight.
 * @property {number} window_mi
 * @property {Record<string, number>} ranked
 * @property {Record<string, number>} weights
 * @property {ListHead[]} lists
 * @property {Record<string, Wording>} wording
 * @property {string[]} colors
 * @property {Background[]} backgrounds
 * @property {string | null} thin_record
 * @property {string[]} notes
 */
/** @typedef {[number, number, number, number]} Box Left, top, right and bottom, on the Web Mercator square of side 1. */

/** An intersection lies this near to each of its roads as they are drawn: about 60 ft. */
const ON_ROAD = 6e-7;

/** @param {number} lon @param {number} centerLon Keeps a network that crosses 180° in one piece. */
function mercatorX(lon, centerLon) {
  return lon / 360 + 0.5 - Math.round((lon - centerLon) / 360);
}

/** @param {number} lat */
export function mercatorY(lat) {
  const sine = Math.sin((Math.max(-85, Math.min(85, lat)) * Math.PI) / 180);
  return 0.5 - Math.atanh(sine) / (2 * Math.PI);
}

/** @param {number} y */
export function latitudeAt(y) {
  return (Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) * 180) / Math.PI;
}

/** A table's geometry. A row's vertices run from `starts[row]` up to `starts[row + 1]`. */
export class Shapes {
  /** @param {Table} table @param {number} centerLon */
  constructor(table, centerLon) {
    const [lons, lats, counts] = ["lon", "lat", "vertices"].map((name) => table.values(name));
    const x = new Float64Array(lons.length);
    const y = new Float64Array(lons.length);
    const starts = new Uint32Array(table.rows + 1);
    const boxes = new Float64Array(4 * table.rows);
    for (let row = 0, at = 0; row < table.rows; row++) {
      let left = Infinity;
      let top = Infinity;
      let right = -Infinity;
      let bottom = -Infinity;
      for (starts[row + 1] = at + counts[row]; at < starts[row + 1]; at++) {
        x[at] = mercatorX(lons[at], centerLon);
        y[at] = mercatorY(lats[at]);
        left = Math.min(left, x[at]);
        top = Math.min(top, y[at]);
        right = Math.max(right, x[at]);
        bottom = Math.max(bottom, y[at]);
      }
      boxes[4 * row] = left;
      boxes[4 * row + 1] = top;
      boxes[4 * row + 2] = right;
      boxes[4 * row + 3] = bottom;
    }
    this.x = x;
    this.y = y;
    this.starts = starts;
    this.boxes = boxes;
  }

  /** @param {number} row @param {Box} box */
  meets(row, box) {
    const own = this.boxes;
    const at = 4 * row;
    return own[at] <= box[2] && own[at + 2] >= box[0] && own[at + 1] <= box[3] && own[at + 3] >= box[1];
  }

  /** It is inside out where none of the rows has a place. @param {ArrayLike<number>} rows @returns {Box} */
  around(rows) {
    /** @type {Box} */
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let place = 0; place < rows.length; place++) {
      const at = 4 * rows[place];
      box[0] = Math.min(box[0], this.boxes[at]);
      box[1] = Math.min(box[1], this.boxes[at + 1]);
      box[2] = Math.max(box[2], this.boxes[at + 2]);
      box[3] = Math.max(box[3], this.boxes[at + 3]);
    }
    return box;
  }

  /** A point on the row, near its middle. @param {number} row */
  middle(row) {
    const sum = this.starts[row] + this.starts[row + 1] - 1;
    const [before, after] = [Math.floor(sum / 2), Math.ceil(sum / 2)];
    return [(this.x[before] + this.x[after]) / 2, (this.y[before] + this.y[after]) / 2];
  }

  /** @param {number} row @param {number} x @param {number} y */
  distance(row, x, y) {
    let least = Infinity;
    for (let at = this.starts[row], end = this.starts[row + 1]; at < end; at++) {
      const next = Math.min(at + 1, end - 1);
      const [edgeX, edgeY] = [this.x[next] - this.x[at], this.y[next] - this.y[at]];
      const [toX, toY] = [x - this.x[at], y - this.y[at]];
      const share = Math.max(0, Math.min(1, (toX * edgeX + toY * edgeY) / (edgeX ** 2 + edgeY ** 2) || 0));
      least = Math.min(least, Math.hypot(toX - share * edgeX, toY - share * edgeY));
    }
    return least;
  }
}

/** The numbers below `count` that pass. @param {number} count @param {(row: number) => boolean} passes */
export function rowsWhere(count, passes) {
  const rows = new Uint32Array(count);
  let length = 0;
  for (let row = 0; row < count; row++) if (passes(row)) rows[length++] = row;
  return rows.subarray(0, length);
}

/** Several times faster than a typed array's `filter`. @param {Uint32Array} rows @param {(row: number) => boolean} passes */
export function those(rows, passes) {
  const kept = new Uint32Array(rows.length);
  let length = 0;
  for (let place = 0; place < rows.length; place++) if (passes(rows[place])) kept[length++] = rows[place];
  return kept.subarray(0, length);
}

export class Atlas {
  /** @type {Map<Table, Shapes>} */
  #shapes = new Map();
  /** The rows of the roads that each route takes. @type {Map<string, number[]> | undefined} */
  #routes;

  /** @param {About} about @param {Table[]} tables The roads come first. */
  constructor(about, tables) {
    this.about = about;
    this.tables = new Map(tables.map((table) => [table.name, table]));
    this.roads = tables[0];
    this.centerLon = this.roads.values("lon")[0] ?? 0;
  }

  /** @param {Table} table */
  shapes(table) {
    const shapes = this.#shapes.get(table) ?? new Shapes(table, this.centerLon);
    this.#shapes.set(table, shapes);
    return shapes;
  }

  /** @param {string} route */
  rowsOfRoute(route) {
    if (!this.#routes) {
      const lists = this.roads.texts("route").map(() => /** @type {number[]} */ ([]));
      this.roads.values("route").forEach((place, row) => {
        lists[place]?.push(row);
      });
      this.#routes = new Map(this.roads.texts("route").map((id, place) => [id, lists[place]]));
    }
    return this.#routes.get(route) ?? [];
  }

  /** The road under a site, at its highest-ranked segment; its row is -1 where the map leaves that road out. @param {Site} site */
  roadOf(site) {
    if (site.table === this.roads) return site;
    return new Site(this.roads, site.has("segment") ? this.#holding(site) : this.#nearestOnRoute(site));
  }

  /** The same as in the report and the program. @param {Site} site */
  areaOf(site) {
    return (site.table.columns.has("area") ? site : this.roadOf(site)).text("area");
  }

  /** @param {Site} site */
  #holding(site) {
    const segment = site.number("segment");
    const firsts = this.roads.values("segment");
    let low = 0;
    for (let high = firsts.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (firsts[middle] <= segment) low = middle;
      else high = middle;
    }
    return segment >= firsts[low] && segment < firsts[low] + this.roads.values("segments")[low] ? low : -1;
  }

  /** @param {Site} site */
  #nearestOnRoute(site) {
    const [x, y] = this.shapes(site.table).middle(site.row);
    const [from, to] = [site.number("from_mp"), site.number("to_mp")];
    const [starts, ends] = [this.roads.values("from_mp"), this.roads.values("to_mp")];
    let [nearest, least] = [-1, Infinity];
    for (const row of this.rowsOfRoute(site.text("route"))) {
      if (ends[row] < from || starts[row] > to) continue;
      const distance = this.shapes(this.roads).distance(row, x, y);
      if (distance < least) [nearest, least] = [row, distance];
    }
    return nearest;
  }

  /** A layer's sites that pass, in rank order. @param {string} layer @param {(site: Site) => boolean} passes */
  #sitesWhere(layer, passes) {
    const table = this.tables.get(layer);
    if (!table) return [];
    const rows = rowsWhere(table.rows, (row) => passes(new Site(table, row)));
    return Array.from(rows, (row) => new Site(table, row));
  }

  /** @param {string} layer @param {string} field @param {string} text */
  withText(layer, field, text) {
    return this.#sitesWhere(layer, (site) => site.text(field) === text);
  }

  /** A layer's sites that share road with a place. @param {Site | Road} place @param {string} layer */
  sharing({ table, rows }, layer) {
    const shapes = this.shapes(table);
    const [routes, starts, ends] = ["route", "from_mp", "to_mp"].map((name) => table.values(name));
    const [ids, box] = [table.texts("route"), shapes.around(rows)];
    /** A route may hold a milepost twice, so the places must agree too. @param {Site} other */
    const shares = (other) => {
      const its = this.shapes(other.table);
      if (!its.meets(other.row, box)) return false;
      const [route, from, to] = [other.text("route"), other.number("from_mp"), other.number("to_mp")];
      return rows.some(
        (row) =>
          starts[row] < to &&
          ends[row] > from &&
          ids[routes[row]] === route &&
          its.meets(other.row, shapes.around([row])),
      );
    };
    return layer === table.name ? [] : this.#sitesWhere(layer, shares);
  }

  /** An intersection's project goes by its main road's route, so it is found by its point. @param {Site | Road} place */
  projectsOn(place) {
    if (place instanceof Site && place.has("intersection_id")) {
      return this.withText("program", "site_id", place.text("intersection_id"));
    }
    const [shapes, { rows }] = [this.shapes(place.table), place];
    /** @param {Site} project */
    const isOnIt = (project) => {
      const [x, y] = [mercatorX(project.number("longitude"), this.centerLon), mercatorY(project.number("latitude"))];
      /** @type {Box} */
      const near = [x - ON_ROAD, y - ON_ROAD, x + ON_ROAD, y + ON_ROAD];
      return rows.some((row) => shapes.meets(row, near) && shapes.distance(row, x, y) < ON_ROAD);
    };
    const along = new Set(this.sharing(place, "program").map(({ row }) => row));
    return this.#sitesWhere(
      "program",
      (project) => along.has(project.row) || (project.text("kind") === "intersection" && isOnIt(project)),
    );
  }
}
