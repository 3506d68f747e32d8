// Fills the sentences that `src/wording/` declares, as `sentence.rs` does there. No words about a site belong here.

import { counted, dollars, figure, rough, spaced, yearly } from "./words.js";

/** @import { About } from "./atlas.js" */
/** @import { Site } from "./data.js" */
/**
 * @typedef {"caution" | "unranked" | "why" | "assumed" | "advice"} Topic
 * @typedef {{field: string, is: string, what?: string | number, must_pass: boolean}} Condition
 * @typedef {{topic: Topic, words: string, conditions: Condition[], omitted: string | null}} Sentence
 * @typedef {{sentences: Sentence[], labels: Record<string, Record<string, string>>}} Wording
 */

const PLACEHOLDER = /\{(\w+)(?:\|(\w+))?\}/g;

/** @param {Site} site @param {Condition} condition */
function passes(site, { field, is, what }) {
  if (is === "holds") return site.items(field).includes(String(what));
  if (is === "above") return site.number(field) > Number(what);
  if (is === "above_field") return site.number(field) > site.number(String(what));
  return site.has(field);
}

/**
 * Empty where there is nothing to show.
 * @param {Site} site @param {string} field @param {string | undefined} form @param {Wording} wording @param {Sentence} sentence
 */
function shown(site, field, form, { labels }, { omitted }) {
  if (!site.has(field)) return "";
  const amount = site.number(field);
  if (form === "crashes") return counted(amount, "crash");
  if (form === "yearly") return yearly(amount);
  if (form === "dollars") return dollars(amount);
  if (form === "rough") return rough(amount);
  if (form === "whole") return figure(Math.round(amount));
  if (form !== "labels") return site.text(field) || figure(amount);
  const known = new Map(Object.entries(labels[field] ?? {}));
  return site
    .items(field)
    .filter((item) => item !== omitted)
    .map((item) => known.get(item) ?? spaced(item))
    .join("; ");
}

/** @param {Site} site @param {Wording} wording @param {Sentence} sentence */
function applies(site, wording, sentence) {
  const { words, conditions } = sentence;
  const isFilled = [...words.matchAll(PLACEHOLDER)].every(([, field, form]) =>
    shown(site, field, form, wording, sentence),
  );
  return isFilled && conditions.every((condition) => passes(site, condition) === condition.must_pass);
}

/** What is said of a site on one topic, each sentence once. @param {Site} site @param {About} about @param {Topic} topic */
export function tell(site, about, topic) {
  const wording = about.wording[site.table.name];
  const sentences = wording.sentences.filter(
    (sentence) => sentence.topic === topic && applies(site, wording, sentence),
  );
  const told = sentences.map((sentence) =>
    sentence.words.replace(PLACEHOLDER, (_, field, form) => shown(site, field, form, wording, sentence)),
  );
  return [...new Set(told)];
}
