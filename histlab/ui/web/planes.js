// Reads what `render/packing.py` packs. A plane of levels is sent once, and named after that.

const TYPES = { 1: Uint8Array, 2: Uint16Array, 4: Float32Array };
const padded = (/** @type {number} */ size) => Math.ceil(size / 4) * 4;

/**
 * A reply and its planes, or no planes if it names one that is not `held`.
 * @param {Uint8Array} data @param {Map<string, Plane>} held
 */
export function unpacked(data, held) {
  const { buffer } = new Uint8Array(data), length = new DataView(buffer).getUint32(0, true);
  /** @type {Reply} */
  const reply = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  const planes = new Map([...held].filter(([name]) => reply.planes.includes(name)));
  let offset = 4 + padded(length);
  for (const { name, shape, bytes } of reply.new) {
    const [height, width, channels = 1] = shape, count = height * width * channels;
    planes.set(name, { height, width, channels, bytes, values: new TYPES[bytes](buffer, offset, count) });
    offset += padded(count * bytes);
  }
  return { reply, planes: planes.size === reply.planes.length ? planes : null };
}

/** A plane after a look-up table, if there is one. @param {Plane} plane @param {Plane} [table] */
export function lookedUp(plane, table) {
  if (!table) return plane;
  const before = plane.values, lut = table.values, values = new TYPES[table.bytes](before.length);
  for (let i = 0; i < values.length; i++) values[i] = lut[before[i]];
  return { ...plane, bytes: table.bytes, values };
}
