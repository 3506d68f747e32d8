// A whole road: the rows of the roads that share a name or a route, and lie together.

import { rowsWhere } from "./atlas.js";
import { Site } from "./data.js";

/** @import { Atlas } from "./atlas.js" */

/** Roads of one name that lie further apart than this, about a mile, are different roads. */
const APART = 6e-5;

export class Road {
  /** @param {Atlas} atlas @param {string} name @param {number[]} rows @param {number} nth Among those of its name. */
  constructor(atlas, name, rows, nth = 0) {
    this.table = atlas.roads;
    this.name = name;
    this.rows = rows;
    this.nth = nth;
  }

  /** The total of a field, which is NaN where the segments have none. @param {string} field */
  number(field) {
    const values = this.table.values(this.table.columns.has(`all_${field}`) ? `all_${field}` : field);
    return this.rows.reduce((sum, row) => sum + values[row], 0);
  }

  /** Its highest-ranked segment, if any has a rank. */
  get worst() {
    const ranks = this.table.values("rank");
    const row = this.rows.reduce((best, row) => (ranks[row] < (ranks[best] || Infinity) ? row : best), -1);
    return row < 0 ? null : new Site(this.table, row);
  }
}

/** The rows of the roads that have a text as their name or their route. @param {Atlas} atlas @param {string} text */
export function rowsNamed({ roads }, text) {
  const [name, route] = ["name", "route"].map((field) => roads.texts(field).indexOf(text));
  const [names, routes] = [roads.values("name"), roads.values("route")];
  return rowsWhere(roads.rows, (row) => names[row] === name || routes[row] === route);
}

/** A county may have fifty High Streets. The longest comes first. @param {Atlas} atlas @param {string} name */
export function roadsNamed(atlas, name) {
  const shapes = atlas.shapes(atlas.roads);
  /** @type {number[][]} */
  const pieces = [];
  const [runs, routes] = [atlas.roads.values("run"), atlas.roads.values("route")];
  // A numbered highway is one road, however long the gaps in its route.
  const isNumbered = /\d\b/.test(name);
  for (const row of rowsNamed(atlas, name)) {
    if (pieces.at(-1)?.at(-1) === row - 1 && runs[row] === runs[row - 1]) pieces.at(-1)?.push(row);
    else pieces.push([row]);
  }
  /** @type {{rows: number[], box: number[]}[]} */
  let groups = [];
  for (const piece of pieces) {
    const [left, top, right, bottom] = shapes.around(piece);
    const near = groups.filter(
      ({ rows, box }) =>
        (isNumbered && routes[rows[0]] === routes[piece[0]]) ||
        (box[0] < right + APART && box[2] > left - APART && box[1] < bottom + APART && box[3] > top - APART),
    );
    const rows = near.flatMap((group) => group.rows).concat(piece);
    groups = [...groups.filter((group) => !near.includes(group)), { rows, box: shapes.around(rows) }];
  }
  return groups
    .sort((one, other) => other.rows.length - one.rows.length)
    .map(({ rows }, nth) => new Road(atlas, name, rows, nth));
}

/** One of some segments, with the status that most of them have. @param {Atlas} atlas @param {ArrayLike<number>} rows */
export function typicalOf({ roads }, rows) {
  const [statuses, all] = [roads.values("status"), Array.from(rows)];
  const groups = roads.texts("status").map((_, status) => all.filter((row) => statuses[row] === status));
  const [most] = groups.sort((one, other) => other.length - one.length);
  return new Site(roads, most[most.length >> 1]);
}
