// The values that a slider can have: where each lies on its track, and which of them a text means.

/**
 * With `stops`, the thumb rests only on those, and they are evenly spaced along the track.
 * @typedef {Control & { whole?: boolean, stops?: number[] }} Scale
 */

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d\d?)?$/i, THOUSANDS = /^[1-9]\d{0,2},\d{3}$/;
// A float gives back any decimal of so many digits.
const MOST_DIGITS = 15;

/** The limits of a range input. @param {Scale} scale */
export function trackOf({ low, high, step = 1, stops }) {
  return stops ? { min: 0, max: stops.length - 1, step: 1 } : { min: low, max: high, step };
}

/** @param {Scale} scale @param {number} place */
export function valueAt({ stops }, place) {
  return stops ? stops[place] : place;
}

/** @param {Scale} scale @param {number} value */
export function placeOf({ stops }, value) {
  if (!stops) return value;
  const distances = stops.map((stop) => Math.abs(stop - value));
  return distances.indexOf(Math.min(...distances));
}

/** Enough characters for any value that a drag gives. @param {Scale} scale */
export function widthOf({ low, high, step = 1, stops }) {
  const places = String(step).split(".")[1]?.length ?? 0;
  const longest = stops?.map(String) ?? [low.toFixed(places), high.toFixed(places)];
  return Math.max(...longest.map((text) => text.length));
}

/** The number that was typed, or else a sentence on what to type. @param {Scale} scale @param {string} typed */
export function readValue(scale, typed) {
  const { low, high, step = 1, whole } = scale;
  let text = typed.trim().replace("−", "-");
  if (THOUSANDS.test(text)) {
    const joined = text.replace(",", "");
    if (whole) text = joined;
    else if (Number(joined) <= high) return `Write ${joined} or ${text.replace(",", ".")}, as ${text} could mean either.`;
  }
  text = text.replace(",", ".");
  const value = Number(text), isOnStep = !whole || (value - low) % step === 0;
  if (!NUMBER.test(text) || value < low || value > high || !isOnStep) return `Use ${kindOf(scale)} from ${low} to ${high}.`;
  const digits = text.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "");
  return digits.length <= MOST_DIGITS || String(value) === text ? value : `Use at most ${MOST_DIGITS} digits.`;
}

/** @param {Scale} scale */
function kindOf({ low, step = 1, whole }) {
  if (!whole) return "a number";
  if (step === 2) return low % 2 ? "an odd number" : "an even number";
  return step === 1 ? "a whole number" : `a whole number, in steps of ${step},`;
}
