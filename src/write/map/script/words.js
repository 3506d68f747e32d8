// Numbers and lists as a reader wants them.

export const SEVERITIES = ["Fatal", "Serious injury", "Minor injury", "Possible injury", "Damage only"];

const THREE_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const TWO_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 2 });
const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });

/** @param {number} value */
export function figure(value) {
  if (Number.isNaN(value)) return "unknown";
  const size = Math.abs(value);
  return (size >= 100 ? WHOLE : size < 0.1 ? TWO_DIGITS : THREE_DIGITS).format(value);
}

/** For an estimate. @param {number} value */
export function rough(value) {
  return TWO_DIGITS.format(value);
}

/** @param {number} value */
export function dollars(value) {
  return `$${THREE_DIGITS.format(value)}`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${figure(count)} ${noun}${count === 1 ? "" : noun.endsWith("sh") ? "es" : "s"}`;
}

/** @param {number} rate Crashes a year. */
export function yearly(rate) {
  const interval = rate > 0.01 && rate < 0.5 ? ` (one in ${Math.round(1 / rate)} years)` : "";
  return `${counted(rate, "crash")} a year${interval}`;
}

/** @param {string} name */
export function spaced(name) {
  return name.replaceAll("_", " ");
}

/** @param {string} text */
export function capital(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
