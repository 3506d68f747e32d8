// The crashes on record at a site or along a road.

import { element, styled } from "./dom.js";
import { counted, figure } from "./words.js";

/** @import { About } from "./atlas.js" */
/** @import { Site } from "./data.js" */
/** @import { Child } from "./dom.js" */
/** @typedef {{number: (field: string) => number}} Counts */

const BAR_PX = 48;

/** As in ", of which 1 was fatal". @param {Counts} counts */
function ofWhich(counts) {
  const [all, fatal, severe] = ["crashes", "fatal", "severe"].map((field) => counts.number(field));
  /** @type {[number, string][]} */
  const kinds = Number.isNaN(fatal)
    ? [[severe, "fatal or serious"]]
    : [
        [fatal, "fatal"],
        [severe - fatal, "serious"],
      ];
  const told = kinds.filter(([count]) => count > 0);
  if (!told.length) return "";
  if (all === 1) return `, which was ${told[0][1]}`;
  return `, of which ${told.map(([count, kind]) => `${figure(count)} ${count === 1 ? "was" : "were"} ${kind}`).join(" and ")}`;
}

/** One sentence. @param {Counts} counts @param {About} about */
export function recordInWords(counts, { years }) {
  const crashes = counts.number("crashes");
  if (!years || Number.isNaN(crashes)) return "The map has no crash records for it.";
  const period = years[0] === years[1] ? `in ${years[0]}` : `from ${years[0]} to ${years[1]}`;
  return `It had ${crashes ? counted(crashes, "crash") : "no crashes"} ${period}${ofWhich(counts)}.`;
}

/** @param {Site} site @param {About} about @returns {Child[]} */
export function crashesByYear(site, about) {
  const years = site
    .text("by_year")
    .split(" ")
    .filter(Boolean)
    .map((year) => year.split("/").map(Number));
  const most = Math.max(0, ...years.map(([all]) => all));
  if (!about.years || !most) return [];
  const [first] = about.years;
  /** @param {string} tag @param {number} count */
  const bar = (tag, count) => styled(element(tag), { height: `${(BAR_PX * count) / most}px` });
  const columns = years.map(([all, bad], place) =>
    element("li", figure(all), bar("i", all - bad), bar("i.severe", bad), element("small", `${first + place}`)),
  );
  const isWindow = site.table.name === "segments" && site.has("cri");
  return [
    element("h3", isWindow ? `Crashes by year in the ${about.window_mi} mi around it` : "Crashes by year"),
    element("ol.years", ...columns),
    years.some(([, bad]) => bad) && element("p.quiet", "The dark part is fatal or serious."),
  ];
}
