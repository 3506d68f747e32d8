// Pans and zooms by mouse, touch and keys.

import { byId } from "./dom.js";

/** @import { View } from "./view.js" */

/** A press that strays further is a drag. */
const TAP_PX = 6;
const KEY_PX = 100;
/** @type {Record<string, [number, number, number]>} Right, down and zoom. */
const KEYS = {
  ArrowLeft: [KEY_PX, 0, 0],
  ArrowRight: [-KEY_PX, 0, 0],
  ArrowUp: [0, KEY_PX, 0],
  ArrowDown: [0, -KEY_PX, 0],
  "+": [0, 0, 1],
  "=": [0, 0, 1],
  "-": [0, 0, -1],
};

/** The middle of the fingers, and how far apart they are. @param {Map<number, number[]>} pointers */
function grip(pointers) {
  const [one, other = one] = pointers.values();
  const spread = Math.hypot(one[0] - other[0], one[1] - other[1]);
  return { left: (one[0] + other[0]) / 2, top: (one[1] + other[1]) / 2, spread };
}

/**
 * @param {View} view @param {(isHeld: boolean) => void} moved
 * @param {(left: number, top: number, reachPx: number) => void} tapped @param {(reachPx: number) => void} entered
 */
export function listenForGestures(view, moved, tapped, entered) {
  const map = byId("map");
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let strayed = 0;
  /** @param {MouseEvent} event */
  const placeOf = (event) => {
    const { left, top } = map.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  /** @param {Event} event */
  const isOnControl = ({ target }) => target instanceof Element && target.closest("button, details");
  /** @param {number} levels @param {number[]} place */
  const zoom = (levels, place = []) => {
    view.zoomBy(levels, place[0], place[1]);
    moved(pointers.size > 0);
  };

  map.addEventListener("pointerdown", (event) => {
    if (isOnControl(event) || event.button !== 0) return;
    strayed = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, placeOf(event));
    map.setPointerCapture(event.pointerId);
  });
  map.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip(pointers);
    const after = grip(pointers.set(event.pointerId, placeOf(event)));
    strayed += Math.hypot(after.left - before.left, after.top - before.top);
    view.pan(after.left - before.left, after.top - before.top);
    zoom(before.spread && after.spread && Math.log2(after.spread / before.spread), [after.left, after.top]);
  });
  map.addEventListener("pointerup", (event) => {
    const [left, top] = placeOf(event);
    if (!pointers.delete(event.pointerId)) return;
    if (strayed < TAP_PX) tapped(left, top, event.pointerType === "touch" ? 18 : 9);
    else moved(pointers.size > 0);
  });
  map.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  map.addEventListener("dblclick", (event) => isOnControl(event) || zoom(1, placeOf(event)));
  /** @param {WheelEvent} event */
  const wheeled = (event) => {
    event.preventDefault();
    // A pinch on a touchpad comes as small steps with the control key.
    const levels = -event.deltaY / (event.deltaMode ? 6 : event.ctrlKey ? 60 : 200);
    zoom(Math.max(-1, Math.min(1, levels)), placeOf(event));
  };
  map.addEventListener("wheel", wheeled, { passive: false });
  map.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "Enter" && event.target === map) entered(KEY_PX / 2);
    if (event.key === "Home") byId("zoom-all").click();
    if (!Object.hasOwn(KEYS, event.key)) return;
    event.preventDefault();
    const [right, down, levels] = KEYS[event.key];
    view.pan(right, down);
    zoom(levels);
  });
  byId("zoom-in").addEventListener("click", () => zoom(1));
  byId("zoom-out").addEventListener("click", () => zoom(-1));
}
