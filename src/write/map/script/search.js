// Finds roads by name or route, and places by a road and a milepost.

import { Site } from "./data.js";
import { isRouteName } from "./names.js";
import { roadsNamed, rowsNamed } from "./road.js";
import { misfitOf, spellingOf } from "./spelling.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Road } from "./road.js" */
/** @import { Spelling } from "./spelling.js" */
/** @typedef {{title: string, detail: string, target: Site | Road}} Match */
/** @typedef {{text: string, misfit: number}} Name */

const MOST_NAMES = 20;
/** As in `US-9:1.5`, `US 9 mp 1`, `US 9 at mile 1` and `US 9 1.5`. */
const WITH_MILEPOST =
  /^(.+?)(?:\s*[:@]|,?\s+(?:at\s+)?(?:mp|mm|mile\s?post|mile\s?marker|mile)|\s+at|,?\s(?=\d*\.\d))\s*(-?\d*\.?\d+)\.?(?:~\d+)?$/i;

export class Search {
  /** @type {{text: string, spellings: Spelling[]}[] | undefined} */
  #names;

  /** @param {Atlas} atlas */
  constructor(atlas) {
    this.atlas = atlas;
  }

  /** A road may be signed as several routes, as in `MT-200/US-93`. */
  #spelledNames() {
    const { roads } = this.atlas;
    return Array.from(new Set([...roads.texts("name"), ...roads.texts("route").filter(isRouteName)]), (text) => ({
      text,
      spellings: [...new Set([text, ...text.split(/[/;]/)])].map(spellingOf),
    }));
  }

  /** The nearest first. @param {string} query @returns {Name[]} */
  #named(query) {
    // Coordinates that stand for a route are found only in full.
    if (!isRouteName(query) && this.atlas.roads.texts("route").includes(query)) return [{ text: query, misfit: 0 }];
    this.#names ??= this.#spelledNames();
    const asked = spellingOf(query);
    return this.#names
      .map(({ text, spellings }) => ({ text, misfit: Math.min(...spellings.map((own) => misfitOf(asked, own))) }))
      .filter(({ misfit }) => misfit < Infinity)
      .sort((one, other) => one.misfit - other.misfit || one.text.length - other.text.length);
  }

  /** @param {string} text @param {number} milepost @returns {Match[]} */
  #placesOn(text, milepost) {
    const { roads } = this.atlas;
    const [starts, ends, rows] = [roads.values("from_mp"), roads.values("to_mp"), rowsNamed(this.atlas, text)];
    const holding = rows.filter((row) => starts[row] <= milepost && milepost < ends[row]);
    return Array.from(holding.length ? holding : rows.filter((row) => ends[row] === milepost), (row) => {
      const target = new Site(roads, row);
      return { title: `${text}, milepost ${milepost}`, detail: this.#alsoCalled(text, target).join(", "), target };
    });
  }

  /** @param {string} text @param {Site} site */
  #alsoCalled(text, site) {
    const others = [site.text("name"), site.text("route")].filter((other) => other !== text && isRouteName(other));
    return [...new Set([...others, site.text("area")])].filter(Boolean);
  }

  /** @param {string} text @param {string} remark @returns {Match[]} */
  #roads(text, remark = "") {
    return roadsNamed(this.atlas, text).map((target) => {
      const others = this.#alsoCalled(text, new Site(target.table, target.rows[0]));
      return {
        title: text + remark,
        detail: [`${target.number("length_mi").toFixed(1)} mi`, ...others].join(", "),
        target,
      };
    });
  }

  /** Of names that fit alike, those that have the milepost come first. @param {Name[]} names @param {number} milepost */
  #atMilepost(names, milepost) {
    const groups = names.map(({ text, misfit }) => {
      const places = this.#placesOn(text, milepost);
      const matches = places.length ? places : this.#roads(text, `, which has no milepost ${milepost}`);
      return { matches, order: Math.floor(misfit) + (places.length ? 0 : 0.5) };
    });
    return groups.sort((one, other) => one.order - other.order).flatMap(({ matches }) => matches);
  }

  /** `more` counts the names that match too, and are left out. @param {string} query */
  find(query) {
    const [, road, milepost] = query.match(WITH_MILEPOST) ?? [];
    // A name may itself end like a milepost, as "County Road 1.5" does.
    const hasMilepost =
      Boolean(road) && !this.atlas.roads.texts("name").some((name) => name.toLowerCase() === query.toLowerCase());
    const names = this.#named(hasMilepost ? road : query);
    const first = names.slice(0, MOST_NAMES);
    const matches = hasMilepost
      ? this.#atMilepost(first, Number(milepost))
      : first.flatMap(({ text }) => this.#roads(text));
    return { matches, more: names.length - first.length };
  }
}
