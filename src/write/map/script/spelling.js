// How far a road's name is from what was typed, allowing for abbreviations, slips and the ways to write a route.

/** Each word, and then its short forms. "Saint" goes with "street", since "St" stands for both. */
const SHORT_FORMS = `road rd, street st str saint, avenue ave av, boulevard blvd, drive dr, lane ln, court ct, place pl,
  circle cir, terrace ter, trail trl, parkway pkwy, highway hwy, freeway fwy, expressway expy, turnpike tpke, route rte rt,
  north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw, creek cr crk ck, river riv,
  lake lk, mount mt mountain mtn, fort ft, springs spgs, canyon cyn, ridge rdg, valley vly, point pt, junction jct,
  county co, township twp, first 1st, second 2nd, third 3rd, fourth 4th, fifth 5th, sixth 6th, seventh 7th, eighth 8th`;
const LONG_FORMS = new Map(
  SHORT_FORMS.split(",").flatMap((group) => {
    const forms = group.trim().split(" ");
    return forms.map((form) => [form, forms[0]]);
  }),
);
/** A reader may add these to a name, or mistake one for another. */
const GENERIC = /^(road|street|avenue|boulevard|drive|lane|highway|route|(north|south)?(east|west)?)$/;
/** The ways to write each system of numbered routes. */
const SYSTEMS = Object.entries({
  us: "us",
  sr: "sr sh state",
  cr: "cr co county",
  ir: "i ih ir interstate",
  tr: "tr twp township",
});

/** The whole part of a misfit tells the kind of match. */
const MISFITS = { route: 0.2, partOfName: 2, slip: 1, unmatched: 1.5 };

/**
 * @typedef {object} Spelling
 * @property {string[]} words Without case, accents, punctuation or leading zeros.
 * @property {string[]} long The same, with abbreviations written out.
 * @property {{system: string, number: string, rest: number} | null} route As "US" and "9", and how many words follow.
 */

/** @param {string[]} words @param {string[]} long @returns {Spelling["route"]} */
function routeIn(words, long) {
  const kept = words.filter((_, at) => !GENERIC.test(long[at]));
  const at = kept.findIndex((word) => /^\d+$/.test(word));
  if (at < 0) return null;
  const written = kept.slice(0, at).join(" ");
  const system = SYSTEMS.find(([, forms]) => forms.split(" ").includes(written))?.[0] ?? written;
  return { system, number: kept[at], rest: kept.length - at - 1 };
}

/** @param {string} text @returns {Spelling} */
export function spellingOf(text) {
  const bare = text
    .normalize("NFD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase();
  const found = bare.replace(/\bu\W+s\b/, "us").match(/\d+(?:st|nd|rd|th)\b|\p{N}+|\p{L}+/gu) ?? [bare];
  const words = found.map((word) => word.replace(/^0+(?=\d)/, ""));
  const long = words.map((word) => LONG_FORMS.get(word) ?? word);
  return { words, long, route: routeIn(words, long) };
}

/** How many letters must be added, dropped, changed or swapped with the next. @param {string} one @param {string} other */
function slipsBetween(one, other) {
  const table = [Array.from({ length: other.length + 1 }, (_, at) => at)];
  for (let i = 1; i <= one.length; i++) {
    table.push([i]);
    for (let j = 1; j <= other.length; j++) {
      const isSwap = i > 1 && j > 1 && one[i - 1] === other[j - 2] && one[i - 2] === other[j - 1];
      const changed = isSwap ? table[i - 2][j - 2] + 1 : table[i - 1][j - 1] + Number(one[i - 1] !== other[j - 1]);
      table[i][j] = Math.min(changed, table[i - 1][j] + 1, table[i][j - 1] + 1);
    }
  }
  return table[one.length][other.length];
}

/** @param {string} typed @param {string} word */
function wordMisfit(typed, word) {
  if (word.startsWith(typed)) return word === typed ? 0 : 0.3;
  // Another number is another road.
  if (typed.length < 3 || /\d/.test(typed)) return Infinity;
  if (word.includes(typed)) return 0.6;
  const most = typed.length < 8 ? 1 : 2;
  const slips = Math.abs(typed.length - word.length) > most ? Infinity : slipsBetween(typed, word);
  return slips <= most ? slips * MISFITS.slip : Infinity;
}

/** @param {Spelling["route"]} asked @param {Spelling["route"]} own */
function routeMisfit(asked, own) {
  if (!asked || !own || asked.rest || asked.number !== own.number || own.system.includes(" ")) return Infinity;
  const misfit = MISFITS.route + Math.min(own.rest, 3) / 100;
  if (asked.system === own.system) return misfit;
  // An agency's code holds the system and the number among other letters, as in SFRAUS00023.
  if (asked.system.length > 1 && own.system.endsWith(asked.system)) return misfit + 0.2;
  // A state's routes may go by its own two letters, as in MT-200, or by their numbers alone.
  const isOfState = own.system.length === 2 && !SYSTEMS.some(([system]) => system === own.system);
  return !asked.system || !own.system || (asked.system === "sr" && isOfState) ? misfit + 1 : Infinity;
}

/** Below 1 it is the road that was asked for, and at infinity it is nothing like it. @param {Spelling} asked @param {Spelling} own */
export function misfitOf(asked, own) {
  const [typed, name] = [asked.long.join(""), own.long.join("")];
  if (typed === name || asked.words.join("") === own.words.join("")) return 0;
  let [misfit, matched] = [MISFITS.partOfName, 0];
  for (let at = 0; at < asked.words.length && misfit < Infinity; at++) {
    const [word, long] = [asked.words[at], asked.long[at]];
    const least = own.long.includes(long)
      ? 0
      : Math.min(...[...own.words, ...own.long].map((each) => wordMisfit(word, each)));
    const isSpare = GENERIC.test(long) && !asked.long.every((each) => GENERIC.test(each));
    misfit += isSpare ? Math.min(least, MISFITS.unmatched) : least;
    matched += Number(least < Infinity);
  }
  // A space may be missing, or one too many.
  const joined = /\d/.test(typed) ? Infinity : MISFITS.partOfName + wordMisfit(typed, name);
  return Math.min(routeMisfit(asked.route, own.route), joined, misfit + Math.max(0, own.words.length - matched) / 20);
}
