// The view as the end of the page's address, so that a link reopens it.

import { latitudeAt, mercatorY, rowsWhere } from "./atlas.js";
import { Site } from "./data.js";
import { Road, roadsNamed } from "./road.js";
import { NO_CHOICES } from "./scene.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Scene } from "./scene.js" */

/** Names a site by its place, which outlasts a new run's ranks. @param {Site} site */
function placeKey(site) {
  if (site.has("intersection_id")) return site.text("intersection_id");
  if (site.has("route")) return `${site.text("route")}:${site.number("from_mp").toFixed(3)}`;
  return [site.table.values("lat")[site.row], site.table.values("lon")[site.row]].join(",");
}

/** @param {Site["table"]} table @param {string} key */
function rowsAt(table, key) {
  const [mileposts, milepost] = [table.values("from_mp"), Number(key.slice(key.lastIndexOf(":") + 1))];
  const [lats, lat] = [table.values("lat"), Number.parseFloat(key)];
  /** Spares making every row's key. @param {number} row */
  const mayBe = (row) =>
    table.name === "crashes" ? lats[row] === lat : !mileposts.length || mileposts[row] === milepost;
  return rowsWhere(table.rows, (row) => mayBe(row) && placeKey(new Site(table, row)) === key);
}

/** @param {Atlas} atlas @param {string} name The layer, which of the sites at the place, and the place. */
function siteNamed(atlas, name) {
  const [, layer, nth, key] = name.match(/^(\w+)\/(\d+)\/(.*)$/s) ?? [];
  if (layer === "road") return roadsNamed(atlas, key)[Number(nth)] ?? null;
  const table = atlas.tables.get(layer);
  const row = table && rowsAt(table, key)[Number(nth)];
  return table && row !== undefined ? new Site(table, row) : null;
}

/** @param {Scene} scene */
export function linkTo({ view, choices, selected }) {
  const at = [latitudeAt(view.y).toFixed(6), (360 * view.x - 180).toFixed(6), view.zoom.toFixed(2)].join("_");
  const terms = new URLSearchParams([["at", at], ...Object.entries(choices).filter(([, choice]) => choice)]);
  if (selected instanceof Road) {
    terms.set("site", `road/${selected.nth}/${selected.name}`);
  } else if (selected) {
    const key = placeKey(selected);
    terms.set("site", `${selected.table.name}/${rowsAt(selected.table, key).indexOf(selected.row)}/${key}`);
  }
  return `#${terms}`;
}

/** Returns whether all that the link names is on this map. @param {Scene} scene @param {string} link */
export function followLink(scene, link) {
  const terms = new URLSearchParams(link.slice(1));
  const { atlas, choices } = scene;
  for (const name of Object.keys(NO_CHOICES)) Object.assign(choices, { [name]: terms.get(name) ?? "" });
  // Links from earlier releases spell it so.
  choices.color ||= terms.get("colour") ?? "";
  // The first view tells the story of the report's first page. A link without a layer means the segments.
  if (!link.slice(1) && atlas.about.ranked.hotspots > 0) choices.layer = "hotspots";
  const wasAsked = JSON.stringify(choices);
  if (!atlas.tables.get(choices.layer)?.rows) choices.layer = "";
  if (!atlas.roads.texts("area").includes(choices.area)) choices.area = "";
  if (!atlas.roads.texts("road_kind").includes(choices.kind)) choices.kind = "";
  scene.selected = siteNamed(atlas, terms.get("site") ?? "");
  const at = (terms.get("at") ?? "").split("_").map(Number.parseFloat);
  if (at.length === 3 && at.every(Number.isFinite)) scene.view.moveTo(at[1] / 360 + 0.5, mercatorY(at[0]), at[2]);
  else scene.fitAll();
  return wasAsked === JSON.stringify(choices) && terms.has("site") === Boolean(scene.selected);
}
