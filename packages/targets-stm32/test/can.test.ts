import { expect, test } from "vitest";
import { bitTiming } from "../src/drivers/can-format.js";

const RATES = [10e3, 20e3, 50e3, 100e3, 125e3, 250e3, 500e3, 1e6];

test("every bit timing makes its rate exactly, and samples late in the bit", () => {
  for (let clockHz = 1e6; clockHz <= 50e6; clockHz += 1e6) {
    for (const bitRate of RATES) {
      const timing = bitTiming(clockHz, bitRate);
      if (timing < 0) continue;
      const [prescaler, before, after] = [timing & 0x3ff, (timing >> 16) & 15, (timing >> 20) & 7].map(
        (code) => code + 1,
      );
      const quanta = 1 + before + after;
      expect(prescaler * quanta * bitRate).toBe(clockHz);
      expect((1 + before) / quanta).toBeGreaterThanOrEqual(0.83);
      expect((1 + before) / quanta).toBeLessThanOrEqual(0.91);
    }
  }
});

test("the buses of the shipped boards make all of the usual rates", () => {
  for (const clockHz of [24e6, 36e6, 40e6, 42e6, 48e6])
    expect(RATES.filter((bitRate) => bitTiming(clockHz, bitRate) < 0)).toEqual([]);
});
