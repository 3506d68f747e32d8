// What to call a site, so that a person can find it.

import { rowsWhere } from "./atlas.js";
import { Site } from "./data.js";
import { worldFeet } from "./view.js";

/** @import { Atlas } from "./atlas.js" */

const COMPASS = ["east", "southeast", "south", "southwest", "west", "northwest", "north", "northeast"];
/** Enough points on named roads to find a near one, and few enough to search for each entry of a list. */
const MOST_LANDMARKS = 20_000;
/** Rows of the roads. @type {Uint32Array | undefined} */
let landmarks;

/** A road with neither name nor number has its coordinates for a route. @param {string} route */
export function isRouteName(route) {
  return route !== "" && !/\d\.\d{3}/.test(route);
}

/** @param {Atlas} atlas */
function findLandmarks({ roads }) {
  const [names, routes] = [roads.values("name"), roads.values("route")];
  const areNames = roads.texts("route").map(isRouteName);
  const named = rowsWhere(roads.rows, (row) => names[row] >= 0 || areNames[routes[row]]);
  return named.filter((_, place) => place % Math.ceil(named.length / MOST_LANDMARKS) === 0);
}

/** As in ", 0.8 mi north of B1040". @param {Atlas} atlas @param {Site} site */
function byNearestRoad(atlas, site) {
  landmarks ??= findLandmarks(atlas);
  const [siteX, siteY] = atlas.shapes(site.table).middle(site.row);
  const { x, y, starts } = atlas.shapes(atlas.roads);
  let [nearest, least] = [-1, Infinity];
  for (const row of landmarks) {
    const square = (x[starts[row]] - siteX) ** 2 + (y[starts[row]] - siteY) ** 2;
    if (square < least) [nearest, least] = [row, square];
  }
  if (nearest < 0) return "";
  const road = new Site(atlas.roads, nearest);
  const miles = (Math.sqrt(least) * worldFeet(siteY)) / 5280;
  const eighths = Math.round((4 * Math.atan2(siteY - y[starts[nearest]], siteX - x[starts[nearest]])) / Math.PI);
  const way = miles < 0.2 ? "near" : `${miles.toFixed(1)} mi ${COMPASS.at(eighths)} of`;
  return `, ${way} ${road.text("name") || road.text("route")}`;
}

/** @param {Atlas} atlas @param {Site} site */
export function titleOf(atlas, site) {
  if (site.table.name !== "program" && site.text("description")) return site.text("description");
  const [name, route] = ["name", "route"].map((field) => site.text(field) || atlas.roadOf(site).text(field));
  return name || (isRouteName(route) ? `Route ${route}` : `Unnamed road${byNearestRoad(atlas, site)}`);
}
