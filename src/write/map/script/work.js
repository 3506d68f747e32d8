// What a panel says to do: the funded projects, and the prompts for a visit.

import { Site } from "./data.js";
import { element, entryButton } from "./dom.js";
import { tell } from "./wording.js";
import { counted, dollars, figure } from "./words.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Child } from "./dom.js" */
/** @import { Road } from "./road.js" */
/** @typedef {(target: Site | Road) => void} Open */

const MOST_UNFOLDED = 4;

/** The first few, and the rest behind a fold. @param {HTMLElement[]} entries @param {string} noun @returns {Child[]} */
export function folded(entries, noun) {
  const rest = entries.slice(MOST_UNFOLDED);
  const summary = element("summary", counted(rest.length, `more ${noun}`));
  return [...entries.slice(0, MOST_UNFOLDED), rest.length > 0 && element("details", summary, ...rest)];
}

/** @param {Atlas} atlas @param {Site | Road} place */
function isStraight(atlas, place) {
  const isCurve = place.table.name === "curves";
  return place instanceof Site && !isCurve && place.number("curve_degree") <= atlas.about.noticeable_degree;
}

/** @param {Atlas} atlas @param {Site | Road} place @param {Open} open @returns {Child[]} */
export function fundedWork(atlas, place, open) {
  if (!atlas.tables.has("program")) {
    return [element("p.quiet", "The command “roadrisk treat” prices work and adds it to this map.")];
  }
  /** @param {Site} project */
  const entry = (project) => {
    const kind = project.text("kind");
    // A curve's project reaches onto the straight road at each end.
    const work = kind === "curve" && isStraight(atlas, place) ? "Work at a curve nearby" : project.text("description");
    const at = kind === "intersection" ? `At ${project.text("name") || "an intersection"}. ` : "";
    const terms = `About ${dollars(project.number("first_cost"))}, returning ${figure(project.number("bc_ratio"))} a dollar`;
    return entryButton(() => open(project), `Project ${project.number("rank")}: ${work}`, at + terms);
  };
  const entries = atlas.projectsOn(place).map(entry);
  return entries.length ? folded(entries, "project") : [element("p", "The program funds no work here.")];
}

/** The site's own prompts, and the signs for the first curve on it that has any. @param {Atlas} atlas @param {Site} site */
function adviceFor(atlas, site) {
  const advice = tell(site, atlas.about, "advice");
  const curve = !isStraight(atlas, site) && atlas.sharing(site, "curves").find((each) => each.has("signs"));
  if (curve) {
    const [signs] = tell(curve, atlas.about, "advice");
    advice.push(`For the curve at milepost ${curve.number("from_mp").toFixed(2)}: ${signs}`);
  }
  return advice.length ? advice : ["The data point to no one feature here."];
}

/** @param {Atlas} atlas @param {Site} site @param {Open} open @returns {Child[]} */
export function whatToDo(atlas, site, open) {
  /** @param {string} words */
  const paragraph = (words) => element("p", words);
  const heading = element("h3", "What to do");
  if (site.table.name === "program") return [heading, ...tell(site, atlas.about, "advice").map(paragraph)];
  return [
    heading,
    ...fundedWork(atlas, site, open),
    element("h3", "On a visit"),
    ...adviceFor(atlas, site).map(paragraph),
  ];
}
