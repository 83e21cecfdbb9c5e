// The address holds the view, and the tab alone holds the key to its photos.

const STORED = "histlab";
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

/**
 * Only as the page goes, since a tab opened from this one gets a copy of its storage.
 * @param {Memory | null} memory @param {Settings} changes
 */
export function remember(memory, changes) {
  if (!memory) return;
  const settings = { ...memory.settings, ...changes };
  try {
    sessionStorage.setItem(STORED, JSON.stringify({ ...memory, settings, address: location.href }));
  } catch {} // Storage is off or full, and the address still holds the view.
}

/** @returns {Memory | null} */
export function recall() {
  try {
    const { address, settings, ...memory } = JSON.parse(sessionStorage.getItem(STORED) ?? "");
    sessionStorage.removeItem(STORED);
    // The address can still change while a reload is under way.
    const [{ type }] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
    return address === location.href || type === "reload" ? { ...memory, settings } : memory;
  } catch {
    return null;
  }
}

// Back can bring this page out of the browser's cache, with its memory intact.
addEventListener("pageshow", ({ persisted }) => persisted && recall());
