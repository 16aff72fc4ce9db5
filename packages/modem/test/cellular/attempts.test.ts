// Attempts to connect that fail, or are disturbed.
import { NetStatus } from "@solder-os/netsocket-port";
import { expect, test, vi } from "vitest";
import { cellularRig, PAP, Peer } from "./rig.js";

vi.setConfig({ testTimeout: 60_000 });
// The stream answers in microtasks, so that virtual time cannot overtake it.
vi.mock("node:timers/promises", () => ({ setImmediate: async () => undefined }));

const LOCKED = { model: { simPin: "1234" }, simPin: "1234" };

/** The listener sees each write before the model does. */
function onWrite(model, listener) {
  const write = model.write.bind(model);
  model.write = async (bytes) => {
    listener(Buffer.from(bytes).toString("latin1"));
    return write(bytes);
  };
}

/** Disturbs a new attempt at its first write, another at its second, and so on until one gets through. */
async function atEachWrite(disturb, check) {
  for (let moment = 0; ; moment++) {
    const rig = cellularRig(LOCKED);
    let writes = 0;
    let disturbance = null;
    onWrite(rig.model, () => {
      if (writes++ === moment) disturbance = Promise.resolve().then(() => disturb(rig));
    });
    const status = await rig.time.run(rig.modem.connect());
    if (disturbance === null) return expect(moment).toBeGreaterThan(20);
    await rig.time.run(disturbance);
    await check(rig, status);
  }
}

test("a disconnect at any step ends the call, and never bars the right PIN", () =>
  atEachWrite(
    ({ modem }) => modem.disconnect(),
    async ({ time, modem, peers }) => {
      expect([modem.isLinkUp, peers.every((peer) => peer.destroyed)]).toEqual([false, true]);
      await time.run(modem.powerOff());
      expect([await time.run(modem.connect()), modem.detail]).toEqual([NetStatus.ok, ""]);
    },
  ));

test("a close at any step ends the attempt at once, and leaves no alarm", () =>
  atEachWrite(
    ({ modem }) => modem.close(),
    async ({ time, modem }) => {
      await expect(time.run(new Promise(() => undefined))).rejects.toThrow("nothing more will happen");
      expect([modem.isLinkUp, time.clock.nowUs()]).toEqual([false, 0]);
    },
  ));

test("an attempt that fails after CONNECT hangs up, and keeps its cause", async () => {
  const peer = Object.assign(new Peer(), { isMute: true });
  const { connect } = cellularRig({ model: { answer: () => peer } });
  await expect(connect()).rejects.toThrow("the peer did not agree on a PPP link");
  expect(peer.destroyed).toBe(true);
});

test("a SIM that is too busy to give its count is not sent a wrong PIN again", async () => {
  const { time, model, modem, pinsSent } = cellularRig({ ...LOCKED, simPin: "9999" });
  model.sim.attemptsLeft = 2;
  const read = model.read.bind(model);
  let refusals = 2;
  model.read = async (buffer, options) => {
    const count = await read(buffer, options);
    if (!Buffer.from(buffer.subarray(0, count)).includes("+CPINR:") || refusals-- <= 0) return count;
    return new TextEncoder().encodeInto("\r\n+CME ERROR: 14\r\n", buffer).written;
  };
  expect([await time.run(modem.connect()), pinsSent()]).toEqual([NetStatus.authFailure, []]);
});

test("starts the radio of a module that refuses until it has the PIN", async () => {
  const { model, cellular, connect } = cellularRig(LOCKED);
  await model.write(Buffer.from("AT+CFUN=0\r"));
  model.lacks = ["AT+CFUN"];
  onWrite(model, (text) => {
    if (text.startsWith("AT+CPIN=")) model.lacks = [];
  });
  await connect();
  expect(cellular.isUp).toBe(true);
});

test("credentials that are set during an attempt do not go to its APN", async () => {
  const peer = new Peer([3, 4, 0xc0, 0x23]);
  const { time, model, modem } = cellularRig({ model: { answer: () => peer }, apn: "old", username: "a" });
  onWrite(model, (text) => {
    if (text.startsWith("AT+CGATT")) modem.setCredentials({ apn: "new", username: "b", password: "secret" });
  });
  await time.run(modem.connect());
  expect(peer.seen(PAP, 1)[0].data).toEqual([1, 0x61, 0]);
});

test("a join during another attempt is refused, since that one may have the old APN", async () => {
  const { time, model, cellular } = cellularRig({ apn: "old" });
  model.registration = "searching";
  cellular.tryConnect();
  await time.advance(5000);
  model.registration = "home";
  await expect(time.run(cellular.join({ apn: "new" }))).rejects.toMatchObject({ code: "BUSY" });
});
