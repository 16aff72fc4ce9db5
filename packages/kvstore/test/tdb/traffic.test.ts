import { ProfilingBlockDevice } from "@solder-os/blockdevice";
import { NorFlash } from "@solder-os/blockdevice/sim";
import { expect, it } from "vitest";
import { deviceWithKeys, mbed, profiledDevice, runBaseline, traffic } from "../../bench/workload.js";
import { TDBStore } from "../../src/index.js";

it("programs and erases no more than Mbed, and reads far less", () => {
  const { sets, mount, mountOfEqualLog, gets } = runBaseline(TDBStore);
  expect(sets.bytesProgrammed).toBeLessThanOrEqual(mbed.sets.bytesProgrammed);
  expect(sets.sectorsErased).toBeLessThanOrEqual(mbed.sets.sectorsErased);
  expect(sets.bytesRead / mbed.sets.bytesRead).toBeLessThanOrEqual(0.6);
  expect(gets.bytesRead / mbed.gets.bytesRead).toBeLessThanOrEqual(0.55);
  for (const { bytesRead } of [mount, mountOfEqualLog])
    expect(bytesRead / mbed.mount.bytesRead).toBeLessThanOrEqual(0.7);
  for (const counts of [mount, gets]) expect(counts).toMatchObject({ bytesProgrammed: 0, sectorsErased: 0 });
});

it("writes nothing for an unchanged value, or to remove a key that is not there", () => {
  const device = profiledDevice(8192);
  new TDBStore(device).set("key", "value", { confidential: true });
  const counts = traffic(device, () => {
    const store = new TDBStore(device);
    store.set("key", "value", { confidential: true });
    store.remove("other");
  });
  expect(counts).toMatchObject({ bytesProgrammed: 0, sectorsErased: 0 });
});

it("reads at most twelve times as much to mount ten times the keys", () => {
  const [few, many] = [200, 2000].map((count) => {
    const device = deviceWithKeys(TDBStore, count);
    return traffic(device, () => new TDBStore(device)).bytesRead;
  });
  expect(many / few).toBeLessThanOrEqual(12);
});

it.each([4, 256])(
  "judges a torn record without reading a large area, with a program size of %i",
  (programSize) => {
    const flash = new NorFlash({ size: 512 * 1024, eraseSize: 1024, programSize });
    const store = new TDBStore(flash);
    let mostRead = 0;
    flash.onPowerCuts((survivor) => {
      const device = new ProfilingBlockDevice(survivor);
      new TDBStore(device);
      mostRead = Math.max(mostRead, device.bytesRead);
    }, 60);
    store.set("key", new Uint8Array(100));
    expect(mostRead).toBeLessThan(flash.size);
  },
);
