// On every tick a handler moves the only references to some objects, while the main program collects and compacts.
const SYST = { CSR: 0xe000e010, RVR: 0xe000e014, CVR: 0xe000e018 };

interface Packet {
  readonly id: number;
  readonly name: string;
  readonly bytes: Uint8Array;
  /** No handler reads this, so it may move. */
  readonly note: { text: string };
}

function packet(id: number): Packet {
  return { id, name: `p${id & 7}`, bytes: new Uint8Array(8).fill(id), note: { text: `note ${id}` } };
}

let early = packet(0);
const shelf = { slots: Array.from({ length: 12 }, (_, id) => packet(id)), loose: 0 as Packet | number };
let ticks = 0;
let wrong = 0;

function isWhole({ id, name, bytes }: Packet): boolean {
  return bytes[7] === (id & 255) && name.charCodeAt(1) === 0x30 + (id & 7);
}

__native.setInterruptHandler(-1, () => {
  ticks = (ticks + 1) & 0xffffff;
  const { slots } = shelf;
  for (let index = 0; index < slots.length; index++) {
    const taken = slots[index];
    slots[index] = early;
    early = taken;
    if (!isWhole(taken)) wrong++;
  }
  const { loose } = shelf;
  if (typeof loose !== "number") {
    shelf.loose = early;
    early = loose;
  }
});

const history: string[] = [];
__native.write32(SYST.CVR, 0);
for (let round = 0; round < 3000; round++) {
  // With virtual time, a count of this timer is 40 instructions. During a collection, the handler takes about 31.
  __native.write32(SYST.RVR, 36 + (round % 41));
  __native.write32(SYST.CSR, 7);
  history[round % 40] = `entry ${round}`;
  const fresh = packet(round);
  const state = __native.disableInterrupts();
  if (round % 3 === 0) shelf.loose = round % 2 === 0 ? fresh : round;
  else shelf.slots[round % 12] = fresh;
  __native.restoreInterrupts(state);
}
__native.write32(SYST.CSR, 0);

const packets = [early, ...shelf.slots];
const notesHold = packets.every(({ id, note }) => note.text === `note ${id}`);
console.log(wrong, packets.every(isWhole), notesHold, history[39], ticks > 100);
