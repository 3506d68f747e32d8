// The panel that a click opens.

import { latitudeAt, rowsWhere } from "./atlas.js";
import { Site } from "./data.js";
import { button, element, styled } from "./dom.js";
import { LAYERS } from "./layers.js";
import { isRouteName, titleOf } from "./names.js";
import { tell } from "./wording.js";
import { capital, counted, dollars, figure } from "./words.js";

/** @import { About, Atlas } from "./atlas.js" */
/** @import { Child } from "./dom.js" */

const PARTS = { x_geometry: "Road features", x_crash: "Crash history", x_traffic: "Traffic" };
const BAR_PX = 48;
const MOST_LINKS = 4;

/** A link that opens a phone's navigation. @param {string} place Latitude and longitude. */
function directionsTo(place) {
  const href = `https://www.google.com/maps/dir/?api=1&destination=${place.replace(" ", "")}`;
  return Object.assign(element("a", "Directions"), { href, target: "_blank", rel: "noreferrer" });
}

/** The index as the sum of its three parts. @param {Site} site @param {About} about */
function indexParts(site, about) {
  const known = Object.entries(PARTS).filter(([field]) => site.has(field));
  return known.map(([field, label]) => {
    const [score, weight] = [site.number(field), about.weights[field]];
    const bar = element("span", styled(element("i"), { width: `${100 * score}%` }));
    return element("div.part", element("span", label), bar, `${(score * weight).toFixed(2)} of ${weight.toFixed(2)}`);
  });
}

/** @param {Site} site @param {About} about @returns {Child[]} */
function crashHistory(site, about) {
  if (!about.years || !site.has("crashes")) return [];
  const [first, last] = about.years;
  const severe = site.has("crashes_k")
    ? site.number("crashes_k") + (site.number("crashes_a") || 0)
    : site.number("crashes_severe");
  const ofThem = about.has_severity && severe > 0 ? `, ${figure(severe)} of them fatal or serious` : "";
  const years = site
    .text("by_year")
    .split(" ")
    .filter(Boolean)
    .map((year) => year.split("/").map(Number));
  const most = Math.max(0, ...years.map(([all]) => all));
  /** @param {string} tag @param {number} count */
  const bar = (tag, count) => styled(element(tag), { height: `${(BAR_PX * count) / most}px` });
  const columns = years.map(([all, bad], place) =>
    element("li", figure(all), bar("i", all - bad), bar("i.severe", bad), element("small", `${first + place}`)),
  );
  const isWindow = site.table.name === "segments" && site.has("cri");
  const nearby =
    isWindow && years.length ? ` The ${about.window_mi} mi around it had ${most ? "these:" : "none."}` : "";
  return [
    element("h3", years.length ? "Crashes by year" : "Crashes"),
    element("p", `${counted(site.number("crashes"), "crash")} from ${first} to ${last}${ofThem}.${nearby}`),
    most > 0 && element("ol.years", ...columns),
    years.some(([, bad]) => bad) && element("p.quiet", "The dark part is fatal or serious."),
  ];
}

/** @param {Atlas} atlas @param {Site} site */
function projectsAt(atlas, site) {
  const program = atlas.tables.get("program");
  if (!program || !site.has("intersection_id")) return atlas.sharing(site, "program");
  const id = program.texts("site_id").indexOf(site.text("intersection_id"));
  const rows = rowsWhere(program.rows, (row) => program.values("site_id")[row] === id);
  return Array.from(rows, (row) => new Site(program, row));
}

/** The site's own prompts, and the signs for the first curve on it that has any. @param {Atlas} atlas @param {Site} site */
function adviceFor(atlas, site) {
  const advice = tell(site, atlas.about, "advice");
  const curve = atlas.sharing(site, "curves").find((each) => each.has("signs"));
  if (curve) {
    const [signs] = tell(curve, atlas.about, "advice");
    advice.push(`For the curve at milepost ${curve.number("from_mp").toFixed(2)}: ${signs}`);
  }
  return advice.length ? advice : ["The data point to no one feature here."];
}

/** @param {Atlas} atlas @param {Site} site @param {(site: Site) => void} open @returns {Child[]} */
function whatToDo(atlas, site, open) {
  if (site.table.name === "program") {
    return [element("h3", "What to do"), ...tell(site, atlas.about, "advice").map((words) => element("p", words))];
  }
  const projects = projectsAt(atlas, site);
  /** @param {Site} project */
  const entry = (project) => {
    const terms = `About ${dollars(project.number("first_cost"))}, returning ${figure(project.number("bc_ratio"))} a dollar`;
    const title = `Project ${project.number("rank")}: ${project.text("description")}`;
    return button("button.entry", () => open(project), element("span", title, element("small", terms)));
  };
  const unpriced = atlas.tables.has("program")
    ? `The program ${projects.length ? "aside, these" : "funds no work here. These"} are prompts for a visit.`
    : "These are prompts for a visit. The command “roadrisk treat” prices work and adds it to this map.";
  return [
    element("h3", "What to do"),
    ...projects.slice(0, MOST_LINKS).map(entry),
    projects.length > MOST_LINKS && element("p", `And ${counted(projects.length - MOST_LINKS, "more project")}.`),
    ...adviceFor(atlas, site).map((sentence) => element("p", sentence)),
    element("p.quiet", unpriced),
  ];
}

/** @param {Atlas} atlas @param {Site} site @param {(site: Site) => void} open @returns {Child[]} */
function neighbours(atlas, site, open) {
  const others = atlas.about.lists.flatMap(({ name }) => atlas.sharing(site, name));
  const ranked = others.filter((other) => other.has("rank")).slice(0, MOST_LINKS);
  const links = ranked.map((other) =>
    button("button", () => open(other), `${capital(LAYERS[other.table.name].noun)} ${figure(other.number("rank"))}`),
  );
  return links.length ? [element("h3", "Also here"), element("div.actions", ...links)] : [];
}

/** @param {Atlas} atlas @param {Site} site @param {(site: Site) => void} open @returns {Child[]} */
export function cardOf(atlas, site, open) {
  const [{ about }, layer, road] = [atlas, LAYERS[site.table.name], atlas.roadOf(site)];
  const count = about.ranked[site.table.name] ?? site.table.rows;
  const rank = site.has("rank") ? `, rank ${figure(site.number("rank"))} of ${figure(count)}` : "";
  const route = isRouteName(road.text("route")) && `Route ${road.text("route")}`;
  const [x, y] = atlas.shapes(site.table).middle(site.row);
  const place = x + y > 0 && `${latitudeAt(y).toFixed(5)}, ${(((360 * x + 360) % 360) - 180).toFixed(5)}`;
  const owner = site.items("owner").length > 0 && `Owner: ${site.items("owner").join(", ")}`;
  const where = [route, owner, road.text("road_kind"), road.text("area"), place].filter(Boolean).join(" · ");
  const isScored = !["crashes", "barriers"].includes(site.table.name);
  const caveats = isScored && tell(site, about, "assumed").join(" ");
  const joined = site === road ? site.number("segments") : 1;
  return [
    element("h2", titleOf(atlas, site)),
    element("p", element("b", `${capital(layer.noun)}${rank}. `), layer.brief(site)),
    element("p.quiet", where, place && " · ", place && directionsTo(place)),
    joined > 1 &&
      element("p.caution", `This stretch joins ${joined} segments. The figures are its highest-ranked one's.`),
    ...tell(site, about, "caution").map((words) => element("p.caution", words)),
    isScored && element("h3", "Why"),
    element("ul.reasons", ...tell(site, about, "why").map((reason) => element("li", reason))),
    ...indexParts(site, about),
    ...(caveats ? [element("h3", "Estimated or assumed"), element("p", caveats)] : []),
    ...crashHistory(site, about),
    ...(isScored ? whatToDo(atlas, site, open) : []),
    ...neighbours(atlas, site, open),
  ];
}
