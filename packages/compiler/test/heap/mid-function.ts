// Each fills most of the heap, lets go of all but the newest objects, and asks for nearly all that is free while its
// variables still hold those.
interface Reading {
  n: number;
  text: string;
}

const { size } = __native.heapStatistics();
const MOST = size - 1500;

function readings(): Reading[] {
  const all: Reading[] = [];
  for (let n = 0; n < size / 70; n++) all.push({ n, text: `reading ${n}` });
  return all;
}

function isWhole({ n, text }: Reading): boolean {
  return n > 0 && text === `reading ${n}`;
}

function inFunction(make: () => ArrayLike<unknown>): boolean {
  const log = readings();
  const middle = log[log.length >> 1];
  const last = log[log.length - 1];
  return make().length > MOST / 5 && isWhole(middle) && isWhole(last);
}

async function afterAwait(): Promise<boolean> {
  const log = readings();
  await new Promise((resolve) => setTimeout(resolve, 1));
  const last = log[log.length - 1];
  return new Uint8Array(MOST).length === MOST && isWhole(last);
}

/** New objects keep landing behind the array's block. */
function grown(): number[] {
  const samples: number[] = [];
  let label = "";
  while (4 * samples.length < MOST) {
    label = `sample ${samples.length & 255}`;
    samples.push(label.length);
  }
  return label === "" ? [] : samples;
}

console.log(
  "buffer",
  inFunction(() => new Uint8Array(MOST)),
);
console.log(
  "string",
  inFunction(() => "-".repeat(MOST)),
);
console.log(
  "wide string",
  inFunction(() => "\u2500".repeat(MOST >> 1)),
);
console.log(
  "array",
  inFunction(() => new Array(MOST >> 2).fill(1)),
);
console.log("growing array", inFunction(grown));
afterAwait().then((hasRoom) => console.log("after await", hasRoom));
