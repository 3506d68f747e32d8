// On a small screen the list and the panel are a sheet, which its handle pulls up over the map.

import { byId } from "./dom.js";

/** A press on the handle that moves further is a pull. */
const PULL_PX = 12;

/** @param {boolean} isUp */
function pullSheet(isUp) {
  document.body.classList.toggle("pulled", isUp);
  byId("handle").setAttribute("aria-expanded", String(isUp));
  byId("handle").textContent = isUp ? "Show the map" : "Pull up";
}

export function listenForPulls() {
  const handle = byId("handle");
  let [startY, wasPulled] = [0, false];
  handle.addEventListener("pointerdown", (event) => {
    [startY, wasPulled] = [event.clientY, false];
    handle.setPointerCapture(event.pointerId);
  });
  handle.addEventListener("pointerup", ({ clientY }) => {
    wasPulled = Math.abs(clientY - startY) > PULL_PX;
    if (wasPulled) pullSheet(clientY < startY);
  });
  handle.addEventListener("click", ({ detail }) => {
    // A mouse's pull ends in a click too. A key's click has no detail.
    if (!wasPulled || !detail) pullSheet(!document.body.classList.contains("pulled"));
  });
}
