// Writes ranks, areas' names and roads' names where they fit.

import { Site } from "./data.js";
import { isRouteName } from "./names.js";

/** @import { Atlas } from "./atlas.js" */
/** @import { Pen } from "./draw.js" */
/** @import { Scene } from "./scene.js" */
/** @import { View } from "./view.js" */
/** @typedef {{text: string, x: number, y: number, angle: number, weight: number}} Label */

const CELL_PX = 8;
const LETTER_PX = 6.2;
/** A name repeats no nearer than this. */
const REPEAT_PX = 320;
/** Where a road is this much longer than its chord, the name is written level. */
const MOST_WINDING = 1.35;
const PIXELS_A_LABEL = 16_000;
const BADGES = 10;

/** The parts of the window that hold text already. */
class Room {
  /** @type {Set<number>} */
  #taken = new Set();

  /** Takes the room for a label, if it is free. @param {Label} label @param {number} width */
  claim({ x, y, angle }, width) {
    const cells = [];
    for (let along = -width / 2; along < width / 2 + CELL_PX; along += CELL_PX) {
      const column = Math.floor((x + along * Math.cos(angle)) / CELL_PX);
      cells.push(column * 4096 + Math.floor((y + along * Math.sin(angle)) / CELL_PX));
    }
    if (cells.some((cell) => this.#taken.has(cell))) return false;
    for (const cell of cells) {
      for (const step of [-4097, -4096, -4095, -1, 0, 1, 4095, 4096, 4097]) this.#taken.add(cell + step);
    }
    return true;
  }
}

/** @param {Pen} pen @param {Label} label */
function write(pen, { text, x, y, angle }) {
  pen.save();
  pen.translate(x, y);
  pen.rotate(angle);
  pen.strokeText(text, 0, 0);
  pen.fillText(text, 0, 0);
  pen.restore();
}

/** Each piece of road as long as its name: busy and straight ones first. @param {Scene} scene @param {View} view */
function roadLabels(scene, view) {
  const { roads } = scene.atlas;
  const { x, y, starts } = scene.atlas.shapes(roads);
  const [names, routes, runs, aadt] = ["name", "route", "run", "aadt"].map((name) => roads.values(name));
  const nameTexts = roads.texts("name");
  const routeTexts = roads.texts("route").map((route) => (isRouteName(route) ? route : ""));
  const { scale } = view;
  /** @type {Label[]} */
  const labels = [];
  let [lastRow, lastText, from, last, walked] = [-2, "", 0, 0, 0];
  for (const row of scene.visible(roads, view)) {
    const text = nameTexts[names[row]] ?? routeTexts[routes[row]];
    if (row !== lastRow + 1 || runs[row] !== runs[lastRow] || text !== lastText) {
      from = last = starts[row];
      walked = 0;
    }
    lastRow = row;
    lastText = text;
    for (let at = starts[row] + 1; text && at < starts[row + 1]; at++) {
      const step = Math.sqrt((x[at] - x[last]) ** 2 + (y[at] - y[last]) ** 2) * scale;
      if (step < 4) continue;
      walked += step;
      last = at;
      if (walked < text.length * LETTER_PX + 6) continue;
      const [run, rise] = [x[at] - x[from], y[at] - y[from]];
      const isStraight = Math.hypot(run, rise) * scale * MOST_WINDING > walked;
      const angle = isStraight ? Math.atan(rise / run) : 0;
      const [left, top] = isStraight ? view.toPixels(x[at] - run / 2, y[at] - rise / 2) : view.toPixels(x[at], y[at]);
      const weight = (aadt[row] || 1) * (names[row] >= 0 ? 1 : 0.05) * (isStraight ? 1 : 0.01);
      // On either side of the road, so that its color shows.
      for (const side of [11, -11]) {
        labels.push({ text, x: left + side * Math.sin(angle), y: top - side * Math.cos(angle), angle, weight });
      }
      from = at;
      walked = 0;
    }
  }
  return labels.sort((one, other) => other.weight - one.weight);
}

/** Each area's name, at the mean of its roads in view. @param {Atlas} atlas @param {View} view @returns {Label[]} */
function areaLabels(atlas, view) {
  const [shapes, areas, { box }] = [atlas.shapes(atlas.roads), atlas.roads.values("area"), view];
  const sums = atlas.roads.texts("area").map((text) => ({ text, x: 0, y: 0, weight: 0 }));
  for (let row = 0; sums.length > 1 && row < areas.length; row++) {
    const sum = sums[areas[row]];
    if (!sum || !shapes.meets(row, box)) continue;
    sum.x += shapes.x[shapes.starts[row]];
    sum.y += shapes.y[shapes.starts[row]];
    sum.weight++;
  }
  const seen = sums.filter(({ weight }) => weight).sort((one, other) => other.weight - one.weight);
  return (seen.length > 1 ? seen : []).map(({ text, x, y, weight }) => {
    const [left, top] = view.toPixels(x / weight, y / weight);
    return { text: text.toUpperCase(), x: left, y: top, angle: 0, weight };
  });
}

/** @param {Pen} pen @param {View} view @param {Scene} scene @param {number[]} listed @param {Room} room */
function drawRanks(pen, view, scene, listed, room) {
  Object.assign(pen, { font: "bold 11px system-ui, sans-serif", strokeStyle: "#1d2733", lineWidth: 1 });
  for (const row of listed.slice(0, Math.min(BADGES, scene.view.width / 80))) {
    const text = String(new Site(scene.table, row).number("rank"));
    const [x, y] = scene.atlas.shapes(scene.table).middle(row);
    const [left, top] = view.toPixels(x, y);
    const width = pen.measureText(text).width + 8;
    if (!room.claim({ text, x: left, y: top - 17, angle: 0, weight: 0 }, width)) continue;
    room.claim({ text, x: left, y: top + 7, angle: 0, weight: 0 }, 0);
    pen.fillStyle = "#1d2733";
    pen.fillRect(left - width / 2, top - 25, width, 16);
    pen.fillRect(left - 0.75, top - 9, 1.5, 8);
    pen.fillStyle = "#fff";
    pen.fillText(text, left, top - 16.5);
  }
}

/** @param {Pen} pen @param {View} view @param {Scene} scene @param {number[]} listed The rows of the ranked list. */
export function drawLabels(pen, view, scene, listed) {
  const room = new Room();
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  if (["rank", "tier"].includes(scene.measure())) drawRanks(pen, view, scene, listed, room);
  Object.assign(pen, { font: "bold 12px system-ui, sans-serif", fillStyle: "#4d5866" });
  Object.assign(pen, { strokeStyle: "#ffffffe6", lineWidth: 3.5 });
  for (const label of areaLabels(scene.atlas, view).slice(0, 60)) {
    if (room.claim(label, pen.measureText(label.text).width)) write(pen, label);
  }
  Object.assign(pen, { font: "11.5px system-ui, sans-serif", fillStyle: "#1d2733" });
  /** @type {Label[]} */
  const written = [];
  for (const label of roadLabels(scene, view)) {
    if (written.length * PIXELS_A_LABEL > view.width * view.height) break;
    /** @param {Label} other */
    const crowds = (other) =>
      Math.hypot(other.x - label.x, other.y - label.y) < (other.text === label.text ? REPEAT_PX : 45);
    if (written.some(crowds) || !room.claim(label, pen.measureText(label.text).width)) continue;
    written.push(label);
    write(pen, label);
  }
}
