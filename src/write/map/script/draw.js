// Draws the roads and the chosen layer.

import { rowsWhere, those } from "./atlas.js";
import { NO_VALUE } from "./colors.js";
import { LAYERS } from "./layers.js";
import { Road } from "./road.js";

/** @import { Shapes } from "./atlas.js" */
/** @import { Table } from "./data.js" */
/** @import { Scene } from "./scene.js" */
/** @import { View } from "./view.js" */
/** @typedef {CanvasRenderingContext2D} Pen */

/** By class, in pixels at a middling zoom. */
export const WIDTHS = [5, 3.9, 3, 2.3, 1.5, 1];
export const ROAD_COLOR = "#b4b9bf";
const BUSY_COLOR = "#9aa1a9";
const FILTERED_COLOR = "#e2e3e1";
const MARK_COLOR = "#00c2e0";
const BUSY_AADT = 3000;
/** Crashes under a layer are smaller than those on their own. */
const UNDERLAY_SIZE = 0.55;
/** The light one sets a crash off from the line that it lies on. */
const RIMS = { dark: { strokeStyle: "#26303b", lineWidth: 0.6 }, light: { strokeStyle: "#fff", lineWidth: 1.5 } };

/**
 * Strokes rows, joining those that touch and skipping steps too small to see.
 * @param {Pen} pen @param {View} view @param {Shapes} shapes @param {ArrayLike<number>} rows
 * @param {string} color @param {number} width
 */
function strokeRows(pen, view, { x, y, starts }, rows, color, width) {
  const { scale, box } = view;
  const [left, top] = box;
  const stepPx = rows.length > 5000 ? 2 : 1;
  let lastX = Number.NaN;
  let lastY = Number.NaN;
  let endX = Number.NaN;
  let endY = Number.NaN;
  let steps = 0;
  Object.assign(pen, { strokeStyle: color, lineWidth: width, lineCap: "round", lineJoin: "round" });
  pen.beginPath();
  for (let place = 0; place < rows.length; place++) {
    const first = starts[rows[place]];
    for (let at = first, end = starts[rows[place] + 1]; at < end; at++) {
      const px = (x[at] - left) * scale;
      const py = (y[at] - top) * scale;
      if (at === first && !(Math.abs(px - endX) + Math.abs(py - endY) < 0.5)) {
        // The nudge makes a dot of a line with no length.
        pen.lineTo(endX + 0.01, endY);
        // Many short paths are filled faster than one long one.
        if (steps > 200) {
          pen.stroke();
          pen.beginPath();
          steps = 0;
        }
        pen.moveTo(px, py);
      } else if (Math.abs(px - lastX) + Math.abs(py - lastY) >= stepPx) {
        pen.lineTo(px, py);
      } else {
        endX = px;
        endY = py;
        continue;
      }
      lastX = endX = px;
      lastY = endY = py;
      steps++;
    }
  }
  pen.lineTo(endX + 0.01, endY);
  pen.stroke();
}

/**
 * One dot stands for all that would cover it.
 * @param {Pen} pen @param {View} view @param {Shapes} shapes @param {ArrayLike<number>} rows
 * @param {string} color @param {number} radius @param {typeof RIMS.dark} rim
 */
function dotRows(pen, view, { x, y, starts }, rows, color, radius, rim) {
  const { scale, box } = view;
  const drawn = new Set();
  Object.assign(pen, { fillStyle: color, ...rim });
  for (let place = 0; place < rows.length; place++) {
    const px = (x[starts[rows[place]]] - box[0]) * scale;
    const py = (y[starts[rows[place]]] - box[1]) * scale;
    const cell = Math.round(px / radius) * 8192 + Math.round(py / radius);
    if (drawn.has(cell)) continue;
    drawn.add(cell);
    pen.beginPath();
    pen.arc(px, py, radius, 0, 2 * Math.PI);
    pen.fill();
    if (radius > 2.4) pen.stroke();
  }
}

/** Symbols grow as the reader zooms in. @param {View} view */
function growth(view) {
  return Math.max(0.7, Math.min(2, 0.7 + (view.zoom - 9.5) * 0.16));
}

/** @param {Pen} pen @param {View} view @param {Scene} scene @param {Table} table */
function drawLayer(pen, view, scene, table) {
  const { atlas } = scene;
  const [shapes, { classes }, rows] = [atlas.shapes(table), scene.coloring(table), scene.visible(table, view)];
  const isRoads = table === atlas.roads;
  // A few sites must stand out from the roads, and thousands must not bury them.
  const emphasis = isRoads || table === scene.overlay || rows.length > 3000 || view.zoom > 14 ? 1 : 1.4;
  const isOverlay = table === scene.overlay;
  const size = growth(view) * (isOverlay && table === scene.drawn[0] ? UNDERLAY_SIZE : emphasis);
  for (let grade = isRoads ? NO_VALUE - 1 : NO_VALUE; grade >= 0; grade--) {
    const own = those(rows, (row) => classes[row] === grade);
    const color = grade === NO_VALUE ? "#858d96" : scene.colors(table)[grade];
    const width = WIDTHS[grade] * size;
    if (LAYERS[table.name].isPoint) {
      dotRows(pen, view, shapes, own, color, width * 0.8 + 0.5, isOverlay ? RIMS.light : RIMS.dark);
    } else {
      const isCased = scene.background || (!isRoads && own.length < 3000 && grade < NO_VALUE);
      if (isCased) strokeRows(pen, view, shapes, own, "#26303b", width + 1.2);
      strokeRows(pen, view, shapes, own, color, isRoads ? Math.max(1, width) : width + 0.2);
    }
  }
}

/** @param {Pen} pen @param {View} view @param {Scene} scene */
export function drawScene(pen, view, scene) {
  const { atlas, selected, found } = scene;
  const [shapes, passes, { box }] = [atlas.shapes(atlas.roads), scene.passes(atlas.roads), view];
  const [aadt, size] = [atlas.roads.values("aadt"), growth(view)];
  const covered = scene.table === atlas.roads ? scene.coloring().classes : null;
  const others = rowsWhere(atlas.roads.rows, (row) => !passes[row] && shapes.meets(row, box));
  const bare = those(scene.visible(atlas.roads, view), (row) => !covered || covered[row] === NO_VALUE);
  strokeRows(pen, view, shapes, others, FILTERED_COLOR, 1);
  const road = [selected, found].find((target) => target instanceof Road);
  if (road) strokeRows(pen, view, shapes, road.rows, `${MARK_COLOR}66`, 12);
  const quiet = those(bare, (row) => !(aadt[row] >= BUSY_AADT));
  const busy = those(bare, (row) => aadt[row] >= BUSY_AADT);
  strokeRows(pen, view, shapes, quiet, ROAD_COLOR, Math.max(1, size));
  strokeRows(pen, view, shapes, busy, BUSY_COLOR, 2 * size);
  if (selected && selected !== road)
    strokeRows(pen, view, atlas.shapes(selected.table), selected.rows, MARK_COLOR, 12 + 8 * size);
  for (const table of scene.drawn) drawLayer(pen, view, scene, table);
}
