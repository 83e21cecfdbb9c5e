// Reads what `board.py` packs. A plane of levels is sent once, and named after that.

const held = new Map();
const padded = (size) => Math.ceil(size / 4) * 4;

// The header, with its `planes` by name; or with none, if one was never received.
export function receive(data) {
  const buffer = new Uint8Array(data).buffer;
  const length = new DataView(buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  const known = new Map(held.get(header.key));
  let offset = 4 + padded(length);
  for (const { name, shape, bytes } of header.new) {
    const [height, width, channels = 1] = shape, size = height * width * channels * bytes;
    const Type = { 1: Uint8Array, 2: Uint16Array, 4: Float32Array }[bytes];
    known.set(name, { height, width, channels, bytes, values: new Type(buffer, offset, size / bytes) });
    offset += padded(size);
  }
  const planes = new Map(header.planes.map((name) => [name, known.get(name)]));
  const complete = [...planes.values()].every(Boolean);
  if (complete) held.set(header.key, planes);
  return { ...header, planes: complete ? planes : null };
}

// A plane after a look-up table, if there is one.
export function lookedUp(plane, table) {
  if (!table) return plane;
  const before = plane.values, lut = table.values, values = new lut.constructor(before.length);
  for (let i = 0; i < values.length; i++) values[i] = lut[before[i]];
  return { ...plane, bytes: table.bytes, values };
}
