// @needs time
import { expect, test } from "vitest";
import { isThorough } from "../../../scripts/suite/modes.js";
import { Device, imageOf, LAYOUTS, sourceOf } from "./device.js";

const [one, two] = [1, 2].map((major) => imageOf(major));
/** Of the states that a first cut leaves, one in this many has its recovery cut at every point too. */
const AGAIN_ONE_IN = isThorough ? 4 : 150;

test.each(Object.keys(LAYOUTS))(
  "with %s, a valid image boots after any cut",
  async (name) => {
    const device = Device.with(one, LAYOUTS[name]);
    let firstCuts = 0;
    let states = 0;

    /** Nothing has confirmed the update, so the old image must be back by the next start. */
    function expectRecovery(survivor, allowed) {
      states++;
      const first = survivor.boot(one, two);
      survivor.onPowerCuts(undefined);
      if (!allowed.includes(first)) throw new Error(`a wrong image, or none, in state ${states}`);
      if (survivor.boot(one) !== one) throw new Error(`no way back in state ${states}`);
    }

    function watch(allowed, alsoVisit = () => {}) {
      device.onPowerCuts((survivor) => {
        alsoVisit(survivor);
        if (firstCuts++ % AGAIN_ONE_IN === 0)
          survivor.onPowerCuts((again) => expectRecovery(again, allowed), 1);
        expectRecovery(survivor, allowed);
      }, 3);
    }

    const cutDownloads = [];
    device.boot();
    watch([one, two], (survivor) =>
      cutDownloads.push(
        new Device(
          survivor.layout,
          survivor.chips.map((chip) => chip.copy()),
        ),
      ),
    );
    await device.updater({ hasStore: true }).stage(sourceOf(two), { id: "two" });
    watch([one, two]);
    expect(device.boot(two)).toBe(two);
    watch([one]);
    expect(device.boot(one)).toBe(one);

    for (const survivor of cutDownloads) {
      await survivor.updater({ hasStore: true }).stage(sourceOf(two), { id: "two" });
      expect(survivor.boot(two)).toBe(two);
    }
    console.log(`${name}: ${states} states, and ${cutDownloads.length} downloads that were resumed`);
    expect(states).toBeGreaterThan(isThorough ? 17_000 : 1000);
  },
  900_000,
);

test("a cut while an update is confirmed leaves one image or the other for good", async () => {
  const device = Device.with(one);
  await device.updater().stage(sourceOf(two));
  device.boot();
  const outcomes = new Set();
  device.onPowerCuts((survivor) => {
    const first = survivor.boot(one, two);
    expect(survivor.boot(one, two)).toBe(first);
    outcomes.add(first);
  }, 20);
  device.updater().confirm();
  expect([device.boot(two), outcomes]).toEqual([two, new Set([one, two])]);
});
