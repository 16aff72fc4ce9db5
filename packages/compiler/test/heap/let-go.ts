// Each makes a second buffer of over half the heap, once the first is of no more use.
const BYTES = (__native.heapStatistics().size * 0.6) | 0;

function another(name: string): void {
  console.log(name, new Uint8Array(BYTES).length === BYTES);
}

function* parts(bytes: Uint8Array): Generator<number> {
  yield bytes[1];
  another("a generator's argument");
}

function serve(): never {
  for (;;) {
    another("the caller of an endless loop");
    throw new Error("stopped");
  }
}

function boot(): void {
  const table = new Uint8Array(BYTES);
  for (let step = 0; step < 2; step++) table[step] = `step ${step}`.length;
  if (table[1] > 0) serve();
}

async function send(bytes: Uint8Array): Promise<void> {
  bytes[1] = 1;
  await new Promise((resolve) => setTimeout(resolve, bytes[1]));
  another("an async function's argument");
}

for (const _ of parts(new Uint8Array(BYTES)));
try {
  boot();
} catch {
  send(new Uint8Array(BYTES));
}
