// Which problem a student's ID chooses. Marking repeats this: see `classroom/homework/assignment.py`.

const FNV_OFFSET = 0xcbf29ce484222325n, FNV_PRIME = 0x100000001b3n;

/** Return only an ID's letters and digits, with no accents, in lower case and 0 to 9. @param {string} id */
export function plainId(id) {
  const folded = id.normalize("NFKD").toLowerCase().toUpperCase().toLowerCase().replaceAll("ς", "σ");
  return folded.replace(/[^\p{L}\p{N}]/gu, "").replace(/\p{Nd}/gu, digitValue);
}

/** Unicode keeps each script's digits in a row, from 0 to 9. @param {string} digit */
function digitValue(digit) {
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(Number(digit.codePointAt(0)) - before - 1))) before++;
  return String(before % 10);
}

/** Return the number of a student's problem, from the FNV-1a hash. @param {string} id @param {string} code @param {string} topic @param {number} poolSize */
export function problemNumber(id, code, topic, poolSize) {
  const bytes = new TextEncoder().encode(`${plainId(id)} ${code} ${topic}`);
  const hash = bytes.reduce((value, byte) => BigInt.asUintN(64, (value ^ BigInt(byte)) * FNV_PRIME), FNV_OFFSET);
  return Number(hash >> 32n) % poolSize;
}
