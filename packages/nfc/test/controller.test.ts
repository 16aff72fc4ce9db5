import { decodeMessage, decodeUri, encodeUri } from "@solder-os/ndef";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { NfcController, StatusWord, Type4Tag } from "../src/index.js";
import { Phone } from "../src/sim/index.js";
import { FakeController, onVirtualTime } from "./fakes.js";
import { hex, messageOf, settle } from "./messages.js";

const OLD = messageOf(1024, "o");
const NEW = messageOf(1000, "n");
const SELECT_FILE = ["00a4040007d276000085010100", "00a4000c02e104"];

function setUp(tagOptions = {}, options = {}, frameSize = 256) {
  const chip = new FakeController();
  const written = [];
  const errors = [];
  const tag = new Type4Tag({ capacity: 1024, onWrite: (records) => written.push(records), ...tagOptions });
  tag.message = OLD.subarray(0, tag.capacity);
  const nfc = new NfcController(chip, {
    applications: [tag],
    onError: (error) => errors.push(error),
    ...options,
  });
  nfc.startDiscovery();
  const phone = new Phone(chip, { frameSize });
  /** Gives the replies to APDUs, in hex. */
  const say = (...apdus) =>
    phone.tap(async (transceive) => {
      const replies = [];
      for (const apdu of apdus) replies.push(Buffer.from(await transceive(hex(apdu))).toString("hex"));
      return replies;
    });
  return { chip, tag, nfc, phone, written, errors, say };
}

function virtual(name, body) {
  test(name, () => onVirtualTime(body));
}

describe("a Type 4 tag", () => {
  for (const frameSize of [16, 64, 256]) {
    virtual(`is read and written by a phone with ${frameSize}-byte frames`, async () => {
      const { phone, written } = setUp({}, {}, frameSize);
      expect(await phone.read()).toEqual(OLD);
      await phone.write(NEW);
      expect(written).toEqual([decodeMessage(NEW)]);
      expect(await phone.read()).toEqual(NEW);
    });
  }

  virtual("builds its message anew for each read", async () => {
    let reads = 0;
    const { phone } = setUp({ onRead: () => [encodeUri(`https://example.com/${++reads}`)] });
    const uris = [await phone.read(), await phone.read()].map((bytes) => decodeUri(decodeMessage(bytes)[0]));
    expect(uris).toEqual(["https://example.com/1", "https://example.com/2"]);
  });

  virtual("holds the old message or the new one, at whichever frame the phone is pulled away", async () => {
    const { phone, tag, written } = setUp();
    await phone.write(NEW);
    const outcomes = [];
    for (let frame = 0, count = phone.frameCount; frame < count; frame++) {
      tag.message = OLD;
      written.length = 0;
      expect(await settle(phone.write(NEW, { pullAwayAt: frame }))).toMatchObject({ code: "TIMED_OUT" });
      expect(await phone.read()).toEqual(written.length === 0 ? OLD : NEW);
      outcomes.push(written.length);
    }
    // Only the frame that sets the length, and DESELECT, come too late to stop the write.
    expect(outcomes.join("")).toMatch(/^0{20,}11$/);
  });

  test("comes through damaged frames and missed answers, and takes each write once", () => {
    const frames = fc.uniqueArray(
      fc.integer({ min: 0, max: 12 }).map((n) => 1 + 5 * n),
      { maxLength: 6 },
    );
    const property = fc.asyncProperty(frames, frames, fc.nat(3), (damaged, missed, shift) =>
      onVirtualTime(async () => {
        const { phone, written } = setUp();
        const faults = {
          damagesFrame: (n) => damaged.includes(n),
          missesAnswer: (n) => missed.includes(n - shift),
        };
        expect(await phone.read(faults)).toEqual(OLD);
        await phone.write(NEW, faults);
        expect(written).toEqual([decodeMessage(NEW)]);
      }),
    );
    return fc.assert(property, { seed: 1, numRuns: 15 });
  });

  virtual("waits for the rest from a writer that sends the length first", async () => {
    const { say, written } = setUp();
    await say(...SELECT_FILE, "00d60000 04 0005 d101", "00d60004 03 01 55 00");
    expect(written).toEqual([decodeMessage(hex("d1 01 01 55 00"))]);
  });

  virtual("refuses a malformed message, and keeps the old one", async () => {
    const { phone, written } = setUp();
    await expect(phone.write(hex("d1 01 7f 55 00"))).rejects.toThrow("6a80");
    expect([written, await phone.read()]).toEqual([[], OLD]);
  });

  virtual("is read-only with no onWrite", async () => {
    const { phone, say } = setUp({ onWrite: undefined });
    await expect(phone.write(NEW)).rejects.toThrow("read-only");
    expect((await say(...SELECT_FILE, "00d60000 02 0000")).at(-1)).toBe("6982");
  });

  virtual("does not show one phone what another left half written", async () => {
    const { tag, say } = setUp();
    tag.message = hex("d0 00 00");
    await say(...SELECT_FILE, "00d60010 02 beef");
    expect((await say(...SELECT_FILE, "00b00010 02")).at(-1)).toBe("00009000");
  });

  virtual("answers bad commands with their status words", async () => {
    const { say } = setUp();
    const [application, file] = SELECT_FILE;
    const replies = await say(
      "00b0000002",
      application,
      "00b0000002",
      "00a4000c02e105",
      file,
      "00b07fff01",
      "00d6040102aabb",
      "80b0000002",
      "00ca000000",
      "00",
    );
    expect(replies).toEqual(["6a82", "9000", "6986", "6a82", "9000", "6b00", "6a84", "6e00", "6d00", "6700"]);
  });

  virtual("reports a built message that is too long, and goes on", async () => {
    let uri = "x".repeat(100);
    const { phone, errors } = setUp({ capacity: 32, onRead: () => [encodeUri(uri)] });
    await expect(phone.read()).rejects.toThrow("6f00");
    expect(errors).toMatchObject([
      { code: "NO_SPACE", errno: 6, message: expect.stringContaining("holds 32") },
    ]);
    uri = "tel:1";
    expect(decodeUri(decodeMessage(await phone.read())[0])).toBe("tel:1");
  });
});

describe("a controller", () => {
  virtual("hands commands to a user's application, which may take its time or fail", async () => {
    const { nfc, say, errors } = setUp();
    nfc.addApplication({
      aid: hex("f001020304"),
      onSelect: () => hex("6f00"),
      async onCommand({ ins, data }) {
        await new Promise((resolve) => setTimeout(resolve, 500));
        if (ins !== 1) throw new Error("no such thing");
        return { status: StatusWord.ok, data: data.toReversed() };
      },
    });
    expect(await say("00a4040005f001020304", "8001000002aabb", "80020000")).toEqual([
      "6f009000",
      "bbaa9000",
      "6f00",
    ]);
    expect(errors).toMatchObject([{ message: "no such thing" }]);
    expect(() => nfc.addApplication({ aid: hex("f001020304") })).toThrow("another application");
  });

  virtual("tells of each initiator, and of how it went", async () => {
    const events = [];
    const { nfc, phone } = setUp(
      {},
      {
        onConnect: (initiator) => events.push(`${initiator.protocol} ${initiator.isConnected}`),
        onDisconnect: (initiator, reason) => events.push(`${reason} ${initiator.isConnected}`),
      },
    );
    await phone.read();
    await settle(phone.read({ pullAwayAt: 2 }));
    const dropped = phone.tap((transceive) => {
      nfc.initiator.disconnect();
      return transceive(hex(SELECT_FILE[0]));
    });
    await expect(dropped).rejects.toThrow("stopped answering");
    expect(events).toEqual(
      ["deselected", "lost", "dropped"].flatMap((reason) => ["iso-dep true", `${reason} false`]),
    );
  });

  virtual("is not found once discovery is cancelled, and is again once it restarts", async () => {
    const { nfc, phone } = setUp();
    expect(() => nfc.startDiscovery()).toThrow(expect.objectContaining({ code: "BUSY" }));
    nfc.cancelDiscovery();
    await expect(phone.read()).rejects.toMatchObject({ code: "NOT_FOUND" });
    expect(() => nfc.startDiscovery({ protocols: ["type2"] })).toThrow("type2: supported are iso-dep");
    nfc.startDiscovery({ protocols: ["iso-dep"] });
    expect(await phone.read()).toEqual(OLD);
  });

  test("reports a chip that fails, which ends discovery", () => {
    const { nfc, chip, errors } = setUp();
    chip.listener.onFailure(-16);
    expect([nfc.isDiscovering, errors]).toMatchObject([false, [{ code: "CONTROLLER", errno: 16 }]]);
  });
});
