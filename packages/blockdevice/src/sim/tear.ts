import { SeededRandom } from "@solder-os/sim";

/** For each byte of an operation that was cut short, the bits that it reached. */
type Reach = (index: number) => number;

function chooseReach(random: SeededRandom, length: number, unit: number): Reach {
  const point = random.uint32() % length;
  const bit = 1 << (random.uint32() % 8);
  const unitStart = point - (point % unit);
  switch (random.uint32() % 8) {
    case 0: // Whole units from the start.
      return (index) => (index < unitStart ? 0xff : 0);
    case 1: // Whole units, and some bits of the next.
      return (index) => (index < unitStart ? 0xff : index < unitStart + unit ? random.uint32() : 0);
    case 2: // Whole bytes, and some bits of the next.
      return (index) => (index < point ? 0xff : index === point ? random.uint32() : 0);
    case 3: // Only the end.
      return (index) => (index >= point ? 0xff : 0);
    case 4: // Some bytes.
      return () => (random.uint32() & 1 ? 0xff : 0);
    case 5: // Barely begun.
      return (index) => (index === point ? bit : 0);
    case 6: // All but done.
      return (index) => (index === point ? ~bit : 0xff);
    default: // Some bits of every byte.
      return () => random.uint32();
  }
}

export function tearProgram(cells: Uint8Array, bytes: Uint8Array, unit: number, seed: number): void {
  const reach = chooseReach(new SeededRandom(seed), cells.length, unit);
  for (let index = 0; index < cells.length; index++)
    cells[index] ^= (cells[index] ^ bytes[index]) & reach(index);
}

export function tearErase(cells: Uint8Array, erasedValue: number, sectorSize: number, seed: number): void {
  const random = new SeededRandom(seed);
  // NOR flash programs every cell before it erases them, so a cut can also leave bits that were never written.
  const target = random.uint32() % 4 === 0 ? ~erasedValue : erasedValue;
  const reach = chooseReach(random, cells.length, sectorSize);
  for (let index = 0; index < cells.length; index++) cells[index] ^= (cells[index] ^ target) & reach(index);
}
