// The layer buttons and the menus.

import { backgroundNote, usableBackgrounds } from "./background.js";
import { measureTitle } from "./colors.js";
import { button, byId, fill } from "./dom.js";
import { LAYERS } from "./layers.js";
import { capital } from "./words.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Scene } from "./scene.js" */

const MENUS = ["color", "area", "kind", "background"];

/** @param {string} id */
function field(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/** A menu with nothing to choose is hidden. @param {string} id @param {string[][]} options Values and labels. */
function offer(id, options) {
  fill(
    field(id),
    options.map(([value, label]) => new Option(label, value)),
  );
  Object.assign(field(id).parentElement ?? {}, { hidden: options.length < 2 });
}

/** @param {Atlas} atlas @param {(choices: Partial<Scene["choices"]>) => void} choose */
export function setUpControls(atlas, choose) {
  const present = Object.keys(LAYERS).filter((layer) => atlas.tables.get(layer)?.values("lon").length);
  const buttons = present.map((layer) => {
    const made = button("button", () => choose({ layer, color: "" }), LAYERS[layer].title);
    made.dataset.layer = layer;
    return made;
  });
  fill(byId("layers"), buttons);
  offer("area", [["", "All"], ...[...atlas.roads.texts("area")].sort().map((area) => [area, area])]);
  offer("kind", [["", "All"], ...[...atlas.roads.texts("road_kind")].sort().map((kind) => [kind, capital(kind)])]);
  offer("background", [["", "None"], ...usableBackgrounds(atlas.about).map(({ name }) => [name, name])]);
  for (const id of MENUS) field(id).addEventListener("change", () => choose({ [id]: field(id).value }));
  field("crashes").addEventListener("change", () => choose({ crashes: field("crashes").checked ? "1" : "" }));
  Object.assign(field("crashes").parentElement ?? {}, { hidden: !present.includes("crashes") });
}

/** @param {Scene} scene */
export function showChoices(scene) {
  const { table, choices } = scene;
  for (const each of byId("layers").querySelectorAll("button")) {
    each.setAttribute("aria-pressed", String(each.dataset.layer === table.name));
  }
  offer(
    "color",
    scene.measures(table).map((measure) => [measure, measureTitle(table, measure)]),
  );
  field("color").value = scene.measure();
  field("area").value = choices.area;
  field("kind").value = choices.kind;
  field("background").value = scene.background?.name ?? "";
  byId("background-note").textContent = backgroundNote(scene.atlas.about, scene.background);
  field("crashes").checked = Boolean(choices.crashes);
}
