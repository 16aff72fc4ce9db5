// The only stretch that is wide enough is full, so objects must move up past one that a handler keeps in place.
const { size } = __native.heapStatistics();
const kept: Uint8Array[] = [];
let shown = "";
let large = new Uint8Array(0);

__native.setInterruptHandler(9, () => __native.write32(0, shown.length));

function fill(): void {
  for (let n = 0; n < (size * 0.6) / 200; n++) kept.push(new Uint8Array(168).fill(n));
  shown = `${kept.length} kept`;
}

function allocateUnderPin(): void {
  kept.length = Math.floor(kept.length * 0.75);
  const { largestFree } = __native.heapStatistics();
  large = new Uint8Array(size >> 1).fill(0xee);
  console.log("no gap was as large:", largestFree < large.length, shown.endsWith(" kept"));
  console.log(
    "kept:",
    kept.every((bytes, n) => bytes.every((byte) => byte === (n & 255))),
  );
}

for (const step of [fill, allocateUnderPin]) setTimeout(step, 1);
