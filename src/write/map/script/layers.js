// What each layer is called, what it can be colored by, and a line on each of its sites.

import { capital, counted, dollars, figure, SEVERITIES, spaced } from "./words.js";

/** @import { ListHead } from "./atlas.js" */
/** @import { Site } from "./data.js" */
/**
 * @typedef {object} Layer
 * @property {string} title
 * @property {string} noun
 * @property {string} measures Between spaces. The first is the usual coloring.
 * @property {boolean} [isPoint]
 * @property {(site: Site) => string} brief
 */

/** @param {Site} site */
export function mileposts(site) {
  return `milepost ${site.number("from_mp").toFixed(2)} to ${site.number("to_mp").toFixed(2)}`;
}

/** @param {Site} site */
function recorded(site) {
  const fatal = site.number("fatal") > 0 ? ` (${figure(site.number("fatal"))} fatal)` : "";
  return site.has("crashes") ? `, ${counted(site.number("crashes"), "crash")}${fatal}` : "";
}

/** By whatever gives its size. @param {Site} site */
function briefOfListed(site) {
  if (site.has("radius_ft"))
    return `Radius ${figure(site.number("radius_ft"))} ft, ${mileposts(site)}${recorded(site)}`;
  if (site.has("side")) return `${figure(site.number("length_ft"))} ft on the ${site.text("side")}${recorded(site)}`;
  if (site.has("legs")) return counted(site.number("legs"), "leg") + recorded(site);
  const score = site.has("score") ? `, score ${figure(site.number("score"))}` : "";
  return (site.has("length_mi") ? `${site.number("length_mi").toFixed(2)} mi` : "One place") + recorded(site) + score;
}

/** @type {Layer} */
const SEGMENTS = {
  title: "Segments",
  noun: "segment",
  measures: "tier cri cri_mile expected excess crash_rate crashes risk_factors x_geometry curve_degree aadt busy_pct",
  brief: (site) => capital(mileposts(site)) + (site.has("cri") ? `, index ${figure(site.number("cri"))}` : ""),
};

/** Those that follow the lists. @type {Record<string, Layer>} */
const UNLISTED = {
  barriers: {
    title: "Barriers",
    noun: "barrier",
    measures: "offset_ft length_ft",
    brief: (site) => capital(`${site.text("type") || "barrier"} on the ${site.text("side")}, ${mileposts(site)}`),
  },
  crashes: {
    title: "Crashes",
    noun: "crash",
    measures: "severity year",
    isPoint: true,
    brief: (site) => {
      const year = site.has("year") && String(site.number("year"));
      const facts = [SEVERITIES[site.number("severity")], year, ...site.items("types").map(spaced)];
      return facts.filter(Boolean).join(", ");
    },
  },
  program: {
    title: "Program",
    noun: "project",
    measures: "rank bc_ratio first_cost crashes_saved",
    brief: (site) => `${site.text("description")}: ${dollars(site.number("first_cost"))}`,
  },
};

/** In the order of their buttons. @type {Record<string, Layer>} */
export const LAYERS = {};

/** @param {ListHead[]} lists */
export function defineLayers(lists) {
  const listed = Object.fromEntries(lists.map((list) => [list.name, { ...list, brief: briefOfListed }]));
  Object.assign(LAYERS, { segments: SEGMENTS }, listed, UNLISTED);
}
