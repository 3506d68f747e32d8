// What part of the world is in the window.

import { latitudeAt } from "./atlas.js";

/** @import { Box } from "./atlas.js" */

export const TILE_PX = 256;
const ZOOMS = [2, 19];
const EQUATOR_FT = 131_479_713;

/** Feet to the side of the world, at the scale of the ground there. @param {number} y */
export function worldFeet(y) {
  return EQUATOR_FT * Math.cos((latitudeAt(y) * Math.PI) / 180);
}

export class View {
  x = 0.5;
  y = 0.5;
  zoom = 2;
  width = 1;
  height = 1;

  /** Pixels to the side of the world. */
  get scale() {
    return TILE_PX * 2 ** this.zoom;
  }

  get feetAPixel() {
    return worldFeet(this.y) / this.scale;
  }

  /** @returns {Box} */
  get box() {
    const [left, top] = this.toWorld(0, 0);
    return [left, top, 2 * this.x - left, 2 * this.y - top];
  }

  /** The same view with more all round. @param {number} marginPx */
  widened(marginPx) {
    return Object.assign(new View(), this, { width: this.width + 2 * marginPx, height: this.height + 2 * marginPx });
  }

  /** @param {number} left @param {number} top */
  toWorld(left, top) {
    return [this.x + (left - this.width / 2) / this.scale, this.y + (top - this.height / 2) / this.scale];
  }

  /** @param {number} x @param {number} y */
  toPixels(x, y) {
    return [(x - this.x) * this.scale + this.width / 2, (y - this.y) * this.scale + this.height / 2];
  }

  /** @param {number} x @param {number} y @param {number} zoom */
  moveTo(x, y, zoom) {
    this.x = Math.max(-0.5, Math.min(1.5, x));
    this.y = Math.max(0, Math.min(1, y));
    this.zoom = Math.max(ZOOMS[0], Math.min(ZOOMS[1], zoom));
  }

  /** Drags the ground. @param {number} right @param {number} down */
  pan(right, down) {
    this.moveTo(this.x - right / this.scale, this.y - down / this.scale, this.zoom);
  }

  /** The ground at that pixel stays put. @param {number} levels */
  zoomBy(levels, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.toWorld(left, top);
    this.moveTo(this.x, this.y, this.zoom + levels);
    const [nowLeft, nowTop] = this.toPixels(x, y);
    this.pan(left - nowLeft, top - nowTop);
  }

  /** @param {Box} box @param {number} share Of the window. @param {number} closest */
  fit([left, top, right, bottom], share, closest) {
    if (left > right) return;
    const scale = share * Math.min(this.width / (right - left), this.height / (bottom - top));
    this.moveTo((left + right) / 2, (top + bottom) / 2, Math.min(closest, Math.log2(scale / TILE_PX)));
  }
}
