// Sorts a layer's rows into classes. Darker and wider is worse, so no class is told by its hue alone.

import { rowsWhere } from "./atlas.js";
import { figure, SEVERITIES } from "./words.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Table } from "./data.js" */
/**
 * @typedef {object} Coloring
 * @property {string} title
 * @property {Uint8Array} classes By row, from 0 for the worst to `NO_VALUE`.
 * @property {string[]} legend By class, with gaps for those not in use.
 * @property {Float64Array} values What the list shows.
 * @property {Uint32Array} order The rows to list, worst first.
 */

export const NO_VALUE = 5;
const TOP_SHARES = [0.01, 0.05, 0.1, 0.25];
const TIER_NAMES = ["Top 1% of ranked miles", "Top 5%", "Top 10%", "Top 25%", "The rest", "Not ranked"];
/** @type {Record<string, string>} */
const OWN_TITLES = { tier: "Rank", severity: "Severity", year: "Year" };

/** Counts are compared by the mile. @param {Table} table @param {string} measure */
function isByMile(table, measure) {
  return table.columns.get(measure)?.is_count && table.columns.has("length_mi");
}

/** @param {Table} table @param {string} measure */
export function measureTitle(table, measure) {
  const label = OWN_TITLES[measure] ?? table.columns.get(measure)?.label ?? measure;
  return isByMile(table, measure) ? `${label}, per mile` : label;
}

/** @param {Float64Array} ranks */
function inRankOrder(ranks) {
  const rows = new Int32Array(ranks.reduce((most, rank) => (rank > most ? rank : most), 0)).fill(-1);
  for (let row = 0; row < ranks.length; row++) if (ranks[row] > 0) rows[ranks[row] - 1] = row;
  return new Uint32Array(rows.filter((row) => row >= 0));
}

/**
 * The class of each value: the first whose limit it reaches.
 * @param {Float64Array} values @param {number[]} limits @param {number} sign -1 where less is worse.
 */
function classify(values, limits, sign) {
  const classes = new Uint8Array(values.length).fill(NO_VALUE);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) continue;
    let grade = 0;
    while (grade < limits.length && !(sign * values[row] >= sign * limits[grade])) grade++;
    classes[row] = grade;
  }
  return classes;
}

/** @param {Atlas} atlas @param {Table} table @param {Float64Array} ranks */
function byRank(atlas, table, ranks) {
  const count = atlas.about.ranked[table.name] ?? table.rows;
  const limits = count > 2000 ? [25, 100, 500, 1500] : count > 150 ? [10, 25, 50, 100] : [3, 10, 25, 50];
  const legend = [...limits.map((limit) => `Top ${figure(limit)}`), "The rest", "Not ranked"];
  return { classes: classify(ranks, limits, -1), legend };
}

/** Breaks at the top 1, 5, 10 and 25%. @param {Float64Array} values @param {Uint32Array} order @param {number} sign */
function byValue(values, order, sign) {
  const best = values[order[order.length - 1]];
  const last = order.findLastIndex((row) => values[row] !== best);
  // Most rows may share the best value, such as no crashes, and that is never marked.
  const breaks = TOP_SHARES.map((share) => values[order[Math.min(last, Math.floor(share * order.length))]]);
  const limits = breaks.map((limit, at) => (limit === breaks[at - 1] ? Number.NaN : (limit ?? Number.NaN)));
  const [worse, better] = sign > 0 ? ["or more", "Under"] : ["or less", "Over"];
  const lowest = limits.findLast((limit) => !Number.isNaN(limit));
  const rest = lowest === undefined ? figure(best) : `${better} ${figure(lowest)}`;
  const legend = [...limits.map((limit) => `${figure(limit)} ${worse}`), rest, "No value"];
  return { classes: classify(values, limits, sign), legend };
}

/** @param {Atlas} atlas @param {Table} table @param {string} measure @returns {Coloring} */
export function coloringOf(atlas, table, measure) {
  const title = measureTitle(table, measure);
  let values = table.values(measure);
  if (measure === "tier" || measure === "rank") {
    const ranks = table.values("rank");
    const tiers = measure === "tier" && { classes: classify(values, [1, 2, 3, 4], -1), legend: TIER_NAMES };
    return { title, values: ranks, order: inRankOrder(ranks), ...(tiers || byRank(atlas, table, ranks)) };
  }
  if (isByMile(table, measure)) {
    // A stub at a road's end would otherwise lead every list.
    const miles = table.values("length_mi");
    values = values.map((value, row) => value / Math.max(miles[row], 0.01));
  }
  const sign = measure === "severity" || measure === "offset_ft" ? -1 : 1;
  const order = rowsWhere(table.rows, (row) => !Number.isNaN(values[row]));
  order.sort((one, other) => sign * (values[other] - values[one]) || one - other);
  if (measure === "severity") {
    return { title, values, order, classes: classify(values, [0, 1, 2, 3], -1), legend: [...SEVERITIES, "Unknown"] };
  }
  if (measure === "year") {
    const years = [0, 1, 2, 3].map((back) => values[order[0]] - back);
    const legend = [...years.map(String), "Earlier", "Unknown"];
    return { title, values, order, classes: classify(values, years, 1), legend };
  }
  return { title, values, order, ...byValue(values, order, sign) };
}
