class Packet extends Uint8Array {}

for (const own of [undefined, {}, function unrelated() {}, Packet, Int16Array, null]) {
  const bytes = Uint8Array.of(1, 2);
  bytes.constructor = own;
  try {
    const doubled = bytes.map((byte) => byte * 2);
    console.log(doubled.constructor.name, doubled.join());
  } catch (error) {
    console.log(error.name);
  }
}
