// The panel of a site or a road. It opens with two plain sentences, and the model's figures come below.

import { latitudeAt } from "./atlas.js";
import { Site } from "./data.js";
import { button, element, entryButton, styled } from "./dom.js";
import { LAYERS, mileposts } from "./layers.js";
import { isRouteName, titleOf } from "./names.js";
import { crashesByYear, recordInWords } from "./record.js";
import { Road, typicalOf } from "./road.js";
import { tell } from "./wording.js";
import { capital, dollars, figure } from "./words.js";
import { folded, fundedWork, whatToDo } from "./work.js";

/** @import { About, Atlas } from "./atlas.js" */
/** @import { Child } from "./dom.js" */
/** @import { Open } from "./work.js" */

const PARTS = { x_geometry: "Road features", x_crash: "Crash history", x_traffic: "Traffic" };
const MOST_LINKS = 4;
const OUTCOMES = [
  "was fatal",
  "caused a serious injury",
  "caused a minor injury",
  "caused a possible injury",
  "caused damage only",
];

/** A link that opens a phone's navigation. @param {string} place Latitude and longitude. */
function directionsTo(place) {
  const href = `https://www.google.com/maps/dir/?api=1&destination=${place.replace(" ", "")}`;
  return Object.assign(element("a", "Directions"), { href, target: "_blank", rel: "noreferrer" });
}

/** @param {Atlas} atlas @param {Site} site */
function whereabouts(atlas, site) {
  const road = atlas.roadOf(site);
  const route = isRouteName(road.text("route")) && `Route ${road.text("route")}`;
  const [x, y] = atlas.shapes(site.table).middle(site.row);
  const place = x + y > 0 && `${latitudeAt(y).toFixed(5)}, ${(((360 * x + 360) % 360) - 180).toFixed(5)}`;
  const owner = site.items("owner").length > 0 && `Owner: ${site.items("owner").join(", ")}`;
  const facts = [LAYERS[site.table.name].brief(site), route, owner, road.text("road_kind"), atlas.areaOf(site), place];
  return element("p.quiet", facts.filter(Boolean).join(" · "), place && " · ", place && directionsTo(place));
}

/** As in "rank 3 of 240". @param {Site} site @param {About} about */
function rankInWords(site, about) {
  return `rank ${figure(site.number("rank"))} of ${figure(about.ranked[site.table.name] ?? site.table.rows)}`;
}

/** A project holds no severities, so it takes those of the site or the road with the same crashes. @param {Atlas} atlas @param {Site} project */
function countsOfProject(atlas, project) {
  const rows = atlas.sharing(project, "segments").map(({ row }) => row);
  const places = {
    intersection: atlas.withText("intersections", "intersection_id", project.text("site_id")),
    curve: atlas.sharing(project, "curves"),
  }[project.text("kind")] ?? [new Road(atlas, "", rows), ...atlas.sharing(project, "hotspots")];
  return places.find((place) => place.number("crashes") === project.number("crashes")) ?? project;
}

/** @param {Atlas} atlas @param {Site} site @returns {[string, string]} */
function opening(atlas, site) {
  const [{ about }, { name }] = [atlas, site.table];
  if (name === "crashes") {
    const when = site.has("year") ? `happened in ${site.number("year")}` : "has no year on record";
    return [`This crash ${when}.`, `It ${OUTCOMES[site.number("severity")] ?? "has no severity on record"}.`];
  }
  if (name === "barriers") {
    return [`This barrier stands on the ${site.text("side")} of the road.`, `It runs from ${mileposts(site)}.`];
  }
  if (name === "program") {
    const standing = `This project has ${rankInWords(site, about)} in the program, and costs about ${dollars(site.number("first_cost"))}.`;
    return [standing, recordInWords(countsOfProject(atlas, site), about).replace(/^It/, "Its site")];
  }
  const [subject, [reason = "It is not ranked."]] = [`This ${LAYERS[name].noun}`, tell(site, about, "unranked")];
  const ranked = `${subject} has ${rankInWords(site, about)}, where rank 1 is the first to look at.`;
  return [site.has("rank") ? ranked : reason.replace(/^It/, subject), recordInWords(site, about)];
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

/** A setting's name stands between backticks. @param {string} words */
function reasonItem(words) {
  return element(
    "li",
    ...words.split(/`([a-z_]+\.[a-z_]+)`/).map((part, at) => (at % 2 ? element("code", part) : part)),
  );
}

/** @param {Atlas} atlas @param {Site} site @param {Open} open @returns {Child[]} */
function neighbors(atlas, site, open) {
  const others = atlas.about.lists.flatMap(({ name }) => atlas.sharing(site, name));
  const ranked = others.filter((other) => other.has("rank")).slice(0, MOST_LINKS);
  const links = ranked.map((other) => button("button", () => open(other), nameByRank(other)));
  return links.length ? [element("h3", "Also here"), element("div.actions", ...links)] : [];
}

/** As in "Hot spot 2". @param {Site} site */
function nameByRank(site) {
  return `${capital(LAYERS[site.table.name].noun)} ${site.has("rank") ? figure(site.number("rank")) : "with no rank"}`;
}

/** @param {Atlas} atlas @param {Site} site @param {Open} open @returns {Child[]} */
function siteCard(atlas, site, open) {
  const { about } = atlas;
  const isScored = !["crashes", "barriers"].includes(site.table.name);
  const caveats = isScored && tell(site, about, "assumed").join(" ");
  const joined = site.table === atlas.roads ? site.number("segments") : 1;
  const reasons = tell(site, about, "why");
  return [
    element("h2", titleOf(atlas, site)),
    element("p.opening", opening(atlas, site).join(" ")),
    joined > 1 &&
      element("p.caution", `This stretch joins ${joined} segments. The figures are its highest-ranked one's.`),
    ...tell(site, about, "caution").map((words) => element("p.caution", words)),
    whereabouts(atlas, site),
    ...(isScored ? whatToDo(atlas, site, open) : []),
    ...crashesByYear(site, about),
    isScored && reasons.length > 0 && element("h3", "The model's figures"),
    element("ul.reasons", ...reasons.map(reasonItem)),
    ...indexParts(site, about),
    ...(caveats ? [element("h3", "Estimated or assumed"), element("p", caveats)] : []),
    ...neighbors(atlas, site, open),
  ];
}

/** @param {Atlas} atlas @param {Road} road @param {Open} open @returns {Child[]} */
function roadCard(atlas, road, open) {
  const [{ about }, { worst }] = [atlas, road];
  const shown = worst ?? typicalOf(atlas, road.rows);
  const record = recordInWords(road, about);
  const totals = `This road is ${figure(road.number("length_mi"))} mi long, and ${record[0].toLowerCase()}${record.slice(1)}`;
  const standing = worst
    ? `Its worst place is at ${mileposts(worst)}, which has ${rankInWords(worst, about)} segments.`
    : (tell(shown, about, "unranked")[0] ?? "It is not ranked.");
  const notes = road.rows.map((row) => new Site(road.table, row).text("notes"));
  const extent = new Set(notes).size > 1 && element("small", " (on part of the road)");
  /** @param {Site} spot */
  const entry = (spot) => entryButton(() => open(spot), nameByRank(spot), titleOf(atlas, spot));
  const spots = atlas.sharing(road, "hotspots").map(entry);
  return [
    element("h2", road.name),
    element("p.opening", `${totals} ${standing}`),
    ...Array.from(new Set(notes), (note) => note && element("p.caution", `From the agency: ${note}`, extent)),
    element("h3", worst ? "Its worst place" : "A typical place on it"),
    entryButton(() => open(shown), capital(mileposts(shown)), "Open this segment"),
    whereabouts(atlas, shown),
    spots.length > 0 && element("h3", "Its hot spots"),
    ...folded(spots, "hot spot"),
    element("h3", "What to do"),
    ...fundedWork(atlas, road, open),
  ];
}

/** @param {Atlas} atlas @param {Site | Road} target @param {Open} open */
export function cardOf(atlas, target, open) {
  return target instanceof Road ? roadCard(atlas, target, open) : siteCard(atlas, target, open);
}
