// The address holds the view on show, as a link.

// As in `io/links.py`.
const MOST_CHARACTERS = 7000, MOST_UNPACKED = 200_000;

/** A query of link format 1, or null if it would be too long. @param {Settings} settings */
export async function packed(settings) {
  const text = new Blob([JSON.stringify(settings, (_, value) => (value?.toWellFormed ? value.toWellFormed() : value))]);
  if (text.size > MOST_UNPACKED) return null;
  const bytes = await new Response(text.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const letters = btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join(""));
  const safe = letters.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return safe.length > MOST_CHARACTERS ? null : `?v=1&s=${safe}`;
}

/** @type {number | undefined} */
let timer;

/**
 * Waits for a pause, since browsers limit how often an address may change.
 * @param {string} page @param {Settings | null} settings
 */
export function keepAddress(page, settings) {
  clearTimeout(timer);
  timer = setTimeout(async () => {
    const query = (settings && (await packed(settings))) ?? "";
    const isOutdated = page && location.pathname.endsWith(`/${page}`) && location.search !== query;
    if (isOutdated) history.replaceState(history.state, "", location.pathname + query);
  }, 100);
}
