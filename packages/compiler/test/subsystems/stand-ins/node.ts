// What the simulator and the models use of Node's modules.

function nextTurn() {
  return new Promise((resolve) => setImmediate(resolve));
}

export { nextTurn as setImmediate };

export function crc32(bytes, start = 0) {
  let crc = ~start;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
