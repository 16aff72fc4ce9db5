import { onFault } from "@solder-os/board/system";
import { Nvic } from "@solder-os/targets-cortex-m";
import { bus, processor } from "@solder-os/targets-cortex-m/native";

const SPARE_INTERRUPT = 20;
const SET_PENDING = 0xe000_e200;
const FPCCR = 0xe000_ef34;
const FPCAR = 0xe000_ef38;
const MARK = 0x1234_5678;
const UNMAPPED_ADDRESS = 0x3000_0000;
/** The test has QEMU put a number here, beyond the RAM that the target declares. */
const FAULT_CHOICE = 0x2100_1000;

const { fround } = Math;
const inputs = Float32Array.of(1.5, 2.25, 3.125, 4.0625);
const outputs = new Float32Array(1);
const interrupts = new Nvic(bus, processor);
const fault = bus.read32(FAULT_CHOICE);
// Or gcc would work the results out while building.
inputs[0] += bus.read32(FAULT_CHOICE + 4);
let calls = 0;
let marked = 0;

/** Keeps floats in registers while it sets the given interrupts pending. */
function blend(seed: number, pending: number): number {
  let a = fround(inputs[0] * seed);
  let b = fround(inputs[1] * seed);
  let c = fround(inputs[2] * seed);
  for (let round = 0; round < 50; round++) {
    __native.write32(SET_PENDING, pending);
    __native.synchronize();
    a = fround(fround(a * 0.5) + b);
    b = fround(fround(b * 0.25) - c);
    c = fround(fround(c * 0.75) + a);
  }
  return fround(fround(a + b) + c);
}

function descend(level: number): number {
  return level < 0 ? 0 : (descend(level + 1) * 31) ^ descend(level + 2);
}

/** Holds floats across calls, and so in the registers that it must give back. */
function spoil(depth: number): number {
  const a = fround(inputs[depth & 3] * 7);
  const b = fround(a * a);
  outputs[0] = a * b;
  if (depth === fault) throw new RangeError("spoilt");
  if (depth < 0) return b;
  return fround(fround(fround(spoil(depth - 1)) * a) + b);
}

function acrossThrow(): number {
  const a = fround(inputs[0] * inputs[1]);
  const b = fround(inputs[2] * inputs[3]);
  outputs[0] = a * b;
  try {
    return spoil(3);
  } catch {
    return fround(a + b);
  }
}

/** Takes the interrupt far down the stack, where no frame of the report reaches. */
function interruptBelow(levels: number): number {
  return levels === 0 ? blend(1, 1 << SPARE_INTERRUPT) | 0 : (interruptBelow(levels - 1) * 31) ^ levels;
}

/** Marks the room in the exception's frame that the FPU has yet to fill. */
function markLazySave(): void {
  if ((bus.read32(FPCCR) & 1) === 0) return;
  marked = bus.read32(FPCAR);
  bus.write32(marked, MARK);
}

interrupts.setHandler(SPARE_INTERRUPT, () => {
  if (fault !== 0) markLazySave();
  if (fault === 2) bus.write32(UNMAPPED_ADDRESS, 1);
  if (fault === 3) descend(0);
  calls++;
  outputs[0] = blend(-3, 0);
});
interrupts.enable(SPARE_INTERRUPT);

let sum = 0;
onFault(() => {
  outputs[0] = blend(1, 0);
  console.log(outputs[0] === sum ? "safe" : "wrong");
  if (marked !== 0) console.log(bus.read32(marked) === MARK ? "cancelled" : "saved late");
});

sum = blend(1, 0);
console.log("before");
if (fault === 1) bus.write32(UNMAPPED_ADDRESS, 1);
if (fault !== 0) outputs[0] = interruptBelow(100);
console.log(`interrupted: ${blend(1, 1 << SPARE_INTERRUPT) === sum}, ${calls} times`);
console.log(`in the handler: ${outputs[0] === blend(-3, 0)}`);
console.log(`across a throw: ${acrossThrow()}`);
