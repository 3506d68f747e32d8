// The ranked list of what is in view, and the legend.

import { NO_VALUE } from "./colors.js";
import { Site } from "./data.js";
import { byId, element, entryButton, fill, styled } from "./dom.js";
import { ROAD_COLOR, WIDTHS } from "./draw.js";
import { LAYERS } from "./layers.js";
import { titleOf } from "./names.js";
import { typicalOf } from "./road.js";
import { tell } from "./wording.js";
import { figure } from "./words.js";

/** @import { Scene } from "./scene.js" */

const MOST_LISTED = 50;
/** One bad place would otherwise fill the list with its segments. */
const SEGMENTS_APART = 10;

/** The worst rows in view. @param {Scene} scene */
export function listedRows(scene) {
  const { table, atlas } = scene;
  const [passes, shapes, { box }] = [scene.passes(), atlas.shapes(table), scene.view];
  const [runs, segments] = [table.values("run"), table.values("segment")];
  /** @type {number[]} */
  const rows = [];
  for (const row of scene.coloring().order) {
    if (!passes[row] || !shapes.meets(row, box)) continue;
    /** @param {number} other */
    const isBeside = (other) =>
      runs[other] === runs[row] && Math.abs(segments[other] - segments[row]) <= SEGMENTS_APART;
    if (table === atlas.roads && rows.some(isBeside)) continue;
    if (rows.push(row) === MOST_LISTED) break;
  }
  return rows;
}

/** Whether the list would hold any row, were the view wide enough. @param {Scene} scene */
export function hasAnyToList(scene) {
  const passes = scene.passes();
  return scene.coloring().order.some((row) => passes[row] > 0);
}

/** @param {Scene} scene */
function whyNoneListed(scene) {
  const { atlas, table } = scene;
  if (hasAnyToList(scene)) return "There are none in this view. Zoom out, or press All.";
  const [roads, ranks] = [scene.passing(atlas.roads), atlas.roads.values("rank")];
  if (!roads.length) return "No road passes both filters.";
  if (!roads.some((row) => ranks[row] > 0)) {
    const [reason = ""] = tell(typicalOf(atlas, roads), atlas.about, "unranked");
    return `None of these roads is ranked. ${reason.replace(/^It/, "A typical one")}`;
  }
  if (!scene.passing(table).length) return "There are none on the roads that pass the filters.";
  return `None of those on these roads has a value for ${scene.coloring().title.toLowerCase()}.`;
}

/** @param {Scene} scene @param {number[]} rows @param {(site: Site) => void} open */
export function showList(scene, rows, open) {
  const { table, atlas } = scene;
  const [{ title, values, classes }, layer, measure] = [scene.coloring(), LAYERS[table.name], scene.measure()];
  /** @param {number} row */
  const entry = (row) => {
    const site = new Site(table, row);
    const value =
      measure === "severity" ? "KABCO"[values[row]] : measure === "year" ? `${values[row]}` : figure(values[row]);
    const mark = styled(element("b", value), { borderColor: atlas.about.colors[classes[row]] });
    const doubt = site.text("suspect") ? ", suspect record" : "";
    const owner = site.text("owner") && ` · ${site.items("owner").join(", ")}`;
    const made = entryButton(() => open(site), titleOf(atlas, site), layer.brief(site) + doubt + owner, mark);
    return element("li", Object.assign(made, { id: `entry-${row}` }));
  };
  const thinned = table === atlas.roads ? " Of close neighbors, only the first is listed." : "";
  byId("list-title").textContent = `${layer.title} in view`;
  byId("list-note").textContent = rows.length ? `By ${title.toLowerCase()}.${thinned}` : whyNoneListed(scene);
  const focused = document.activeElement?.closest("#list .entry")?.id;
  fill(byId("list"), rows.map(entry));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

/** @param {Scene} scene */
export function showLegend(scene) {
  const tables = scene.overlay ? [scene.table, scene.overlay] : [scene.table];
  const entries = tables.flatMap((table) => {
    const { legend, classes } = scene.coloring(table);
    const heading = table === scene.overlay && element("li", element("b", "Crashes"));
    const symbols = legend.map((label, grade) => {
      const background = grade === NO_VALUE ? ROAD_COLOR : scene.colors(table)[grade];
      const size = `${WIDTHS[grade] * 1.6 + (table === scene.overlay ? 1 : 3)}px`;
      const shape = LAYERS[table.name].isPoint ? { width: size, height: size } : { height: `${WIDTHS[grade] + 1}px` };
      return classes.includes(grade) && element("li", styled(element("i"), { background, ...shape }), label);
    });
    return [heading, ...symbols];
  });
  byId("key-title").textContent = `${LAYERS[scene.table.name].title}: ${scene.coloring().title.toLowerCase()}`;
  fill(byId("legend"), entries);
}
