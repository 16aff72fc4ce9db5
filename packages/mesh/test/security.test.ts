import { SeededRandom } from "@solder-os/sim";
import { describe, expect, test } from "vitest";
import { flashCounters, keyValueCounters } from "../src/index.js";
import { FrameCounter } from "../src/mac/frame-counter.js";
import { nodeCipher } from "../src/sim/index.js";
import { MacHeader, readMacHeader } from "../src/wire/mac.js";
import {
  addSender,
  carry,
  connectAll,
  hex,
  KEY,
  makeLine,
  pattern,
  ping,
  recordFrames,
  startLine,
} from "./rig.js";

function headerOf(frame) {
  const header = new MacHeader();
  readMacHeader(frame, frame.length, header);
  return header;
}

/** Flash that loses its power after so many bytes, and leaves the rest of that operation done at random. */
function makeFlash(noise) {
  const bytes = new Uint8Array(64 * 4).fill(0xff);
  const flash = { bytes, budget: Infinity, start: 0, programSize: 4, erasedValue: 0xff };
  const change = (address, length, apply) => {
    const isCut = flash.budget < length;
    flash.budget -= length;
    for (let index = 0; index < length; index++) {
      const done = isCut ? noise.uint32() : 0xff;
      bytes[address + index] =
        (bytes[address + index] & ~done) | (apply(bytes[address + index], index) & done);
    }
    if (isCut) throw new Error("the power failed");
    return 0;
  };
  return Object.assign(flash, {
    firmware: () => ({ start: 0, end: 100 }),
    sectorSize: (address) => (address < bytes.length ? 64 : -22),
    erase: (address) => change(address, 64, () => 0xff),
    program: (address, data) => change(address, data.length, (old, index) => old & data[index]),
    read: (address, buffer) => buffer.set(bytes.subarray(address, address + buffer.length)) ?? 0,
  });
}

describe("the frame counter", () => {
  test("never repeats, wherever the power fails in the flash", () => {
    const noise = new SeededRandom(1);
    const flash = makeFlash(noise);
    let last = new FrameCounter(flashCounters(flash, 128)).take();
    let cuts = 0;
    for (let start = 0; start < 3000; start++) {
      flash.budget = noise.uint32() % 100;
      const counter = new FrameCounter(flashCounters(flash, 128));
      try {
        for (let count = start % 50 === 0 ? 20_000 : 2; count > 0; count--) {
          const value = counter.take();
          if (value <= last) expect.fail(`${value} came after ${last}`);
          last = value;
        }
      } catch (error) {
        expect(error.message).toBe("the power failed");
        cuts++;
      }
    }
    expect(cuts).toBeGreaterThan(300);
    expect(last).toBeGreaterThan(1000 * 8192);
  });

  test("leaves alone the firmware, and sectors that hold something else", () => {
    const flash = makeFlash();
    expect(() => flashCounters(flash, 64)).toThrow("would overwrite the firmware");
    for (const address of [130, 192])
      expect(() => flashCounters(flash, address)).toThrow("two equal sectors");
    flash.bytes.set(pattern(50), 128);
    const before = hex(flash.bytes);
    expect(() => new FrameCounter(flashCounters(flash, 128)).take()).toThrow("hold something else");
    expect(hex(flash.bytes)).toBe(before);
  });

  test("ends before it would wrap", () => {
    const counters = keyValueCounters(new Map());
    counters.save(0xffff_fffd);
    const counter = new FrameCounter(counters);
    expect([counter.take(), counter.take()]).toEqual([0xffff_fffd, 0xffff_fffe]);
    for (const each of [counter, new FrameCounter(counters)])
      expect(() => each.take()).toThrow("change the key");
  });

  test("goes on after a restart, so that neighbours still take the node's frames", async () => {
    const security = { key: KEY, counters: keyValueCounters(new Map()), cipher: nodeCipher };
    const network = makeLine(2, { each: (index) => (index === 1 ? { security } : {}) });
    const frames = recordFrames(network);
    await connectAll(network);
    const [root, old] = network.nodes;
    await network.run(old.mesh.disconnect());
    const mesh = new old.mesh.constructor(network.createStack(), old.radio, { security });
    await connectAll(network, [{ mesh }]);
    await ping(network, root, { mesh });
    const own = [...new Set(frames.map(hex))]
      .map((text) => headerOf(Buffer.from(text, "hex")))
      .filter(({ source }) => source.low === 2);
    const counters = own.map(({ frameCounter }) => frameCounter);
    expect(new Set(counters).size).toBe(counters.length);
    expect(counters).toContain(8192);
  });

  test("that cannot be saved stops the node before it sends, until the store works again", async () => {
    const store = { isBroken: true, saved: 0, load: () => store.saved };
    store.save = (value) => {
      if (store.isBroken) throw new Error("the store is full");
      store.saved = value;
    };
    const security = { key: KEY, counters: store, cipher: nodeCipher };
    const network = makeLine(2, { each: (index) => (index === 1 ? { security } : {}) });
    const frames = recordFrames(network);
    await expect(network.run(network.nodes[1].mesh.connect())).rejects.toThrow("the store is full");
    expect(frames).toEqual([]);
    store.isBroken = false;
    await connectAll(network);
  });
});

/** Some of each: noise, noise behind a true header, and true frames with a few bits changed or their ends cut off. */
function damage(frames, seed, count) {
  const noise = new SeededRandom(seed);
  const below = (limit) => noise.uint32() % limit;
  return Array.from({ length: count }, (_, index) => {
    const model = frames[below(frames.length)];
    const frame = Uint8Array.from(
      index % 4 < 2 ? { length: 3 + below(123) } : model,
      (byte) => byte ?? noise.uint32(),
    );
    if (index % 4 === 1)
      frame.set(model.subarray(0, Math.min(frame.length, headerOf(model).length + below(4))));
    if (index % 4 === 2)
      for (let flips = 1 + below(3); flips > 0; flips--) frame[below(frame.length)] ^= 1 << below(8);
    return index % 4 === 3 ? frame.subarray(0, 3 + below(frame.length - 3)) : frame;
  });
}

async function startBusyLine(options) {
  const network = makeLine(3, options);
  const frames = recordFrames(network);
  await connectAll(network);
  const [root, , far] = network.nodes;
  await carry(network, far, root, pattern(400));
  await carry(network, root, far, pattern(400));
  await network.advance(1000);
  network.medium.onFrame = undefined;
  const pools = () => network.nodes.map(({ mesh, stack }) => [mesh.free, stack.free]);
  return { network, frames, pools, full: pools(), sender: addSender(network, { x: 10, y: 0 }) };
}

const total = (network, count) => network.nodes.reduce((sum, node) => sum + count(node), 0);

describe("a secured mesh", () => {
  test("shows none of a payload on the air", async () => {
    const network = await startLine(2);
    const frames = recordFrames(network);
    await carry(network, network.nodes[1], network.nodes[0], new Uint8Array(40).fill(0x5a));
    expect(frames.length).toBeGreaterThan(0);
    expect(frames.map(hex).join()).not.toContain("5a5a5a5a");
  });

  test("acts on no replayed frame", async () => {
    const { network, frames, sender } = await startBusyLine();
    const forwarded = network.nodes[1].mesh.statistics.forwarded;
    await sender.play([...frames, ...frames.toReversed()]);
    expect(total(network, ({ mesh }) => mesh.statistics.repeated)).toBeGreaterThan(frames.length);
    expect(network.nodes[1].mesh.statistics.forwarded).toBe(forwarded);
  });

  test("still knows a replay after more strangers than its table holds have been heard", async () => {
    const { network, frames, sender } = await startBusyLine({ each: () => ({ neighbours: 4 }) });
    for (let index = 0; index < 6; index++) {
      const { mesh } = network.addNode({ x: 10, y: 14 });
      mesh.tryConnect();
      await network.advance(1100);
      mesh.close();
    }
    await network.advance(1000);
    const forwarded = network.nodes[1].mesh.statistics.forwarded;
    await sender.play(frames);
    expect(network.nodes[1].mesh.statistics.forwarded).toBe(forwarded);
  });

  test("is not shut out by a forged frame with the highest counter, nor opened by one with no security", async () => {
    const { network, frames, sender } = await startBusyLine();
    const raised = frames.map((frame) =>
      frame.slice().fill(0xfe, headerOf(frame).length - 5, headerOf(frame).length - 1),
    );
    await sender.play(raised);
    const open = await startBusyLine({ each: () => ({ security: "none" }) });
    const forwarded = network.nodes[1].mesh.statistics.forwarded;
    await sender.play(open.frames);
    expect(network.nodes[1].mesh.statistics.forwarded).toBe(forwarded);
    expect(total(network, ({ mesh }) => mesh.statistics.unauthentic)).toBeGreaterThan(
      frames.length + open.frames.length,
    );
    await ping(network, network.nodes[0], network.nodes[2]);
  });
});

test("an open mesh drops a frame that is sent again for a lost acknowledgement", async () => {
  const network = await startLine(2, { each: () => ({ security: "none" }) });
  const [root, node] = network.nodes;
  network.medium.lossBetween = (from) => (from === root.radio.antenna ? 1 : 0);
  const frames = recordFrames(network);
  await carry(network, node, root, pattern(10));
  await network.advance(400);
  expect(frames.filter((frame) => hex(frame) === hex(frames[0]))).toHaveLength(8);
  expect([root.mesh.statistics.repeated >= 7, node.mesh.statistics.undelivered >= 1]).toEqual([true, true]);
});

describe.for([
  ["a secured", {}],
  ["an open", { security: "none" }],
])("%s mesh", ([, options]) => {
  test.for([1, 2, 3])(
    "serves after 2,000 arbitrary and damaged frames, with its pools full, from seed %i",
    async (seed) => {
      const { network, frames, pools, full, sender } = await startBusyLine({ seed, each: () => options });
      await sender.play(damage(frames, seed, 2000));
      expect(
        total(network, ({ stack }) => stack.statistics.malformed + stack.statistics.ignored),
      ).toBeGreaterThan(50);
      await network.advance(15_000);
      const [root, , far] = network.nodes;
      expect(await carry(network, root, far, pattern(1232))).toEqual(pattern(1232));
      await network.advance(100);
      expect(pools()).toEqual(full);
    },
  );
});
