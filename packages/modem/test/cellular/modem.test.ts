import { NetStatus } from "@solder-os/netsocket-port";
import { describe, expect, test, vi } from "vitest";
import { cellularRig, frameOf, IP, LCP } from "./rig.js";

vi.setConfig({ testTimeout: 60_000 });
// The stream answers in microtasks, so that virtual time cannot overtake it.
vi.mock("node:timers/promises", () => ({ setImmediate: async () => undefined }));
const failing = (code, words) => ({ code, message: expect.stringContaining(words) });

test("turns the module on, unlocks, registers and dials, and turns it off", async () => {
  const { time, model, cellular, connect } = cellularRig({
    model: { isOn: false, simPin: "1234", apn: "iot.example" },
    ...{ simPin: "1234", apn: "iot.example", operator: "26201" },
  });
  model.registration = "roaming";
  await connect();
  expect(cellular.settings).toMatchObject({ address: "10.0.0.2", dnsServers: ["10.0.0.53", "10.0.0.54"] });
  expect([cellular.registration, await cellular.readRssi()]).toEqual(["roaming", -73]);
  expect(model.commands).toContain('AT+COPS=1,2,"26201"');
  await time.run(cellular.powerOff());
  expect([model.isOn, cellular.state]).toEqual([false, "disconnected"]);
  await connect();
});

test.for([
  ["no SIM", { sim: undefined }, "DEVICE_ERROR", "no SIM"],
  ["a locked SIM", { sim: { pin: "1234", attemptsLeft: 3 } }, "AUTH_FAILURE", "needs a PIN"],
  ["a blocked SIM", { sim: { pin: "1234", attemptsLeft: 0 } }, "AUTH_FAILURE", "PUK"],
  ["a denial", { registration: "denied" }, "NO_CONNECTION", "denied"],
  ["no network", { registration: "searching" }, "CONNECTION_TIMEOUT", "no network"],
  ["a wrong APN", { apn: "other" }, "NO_CONNECTION", "ATD with NO CARRIER"],
  ["a dead module", { write: async () => undefined }, "DEVICE_ERROR", "does not answer"],
  ["a broken supply", { powerOn: () => Promise.reject(new Error()) }, "DEVICE_ERROR", "power"],
])("names the cause: %s", async ([, change, code, words]) => {
  const { model, connect } = cellularRig();
  Object.assign(model, change);
  await expect(connect()).rejects.toMatchObject(failing(code, words));
});

test("users' text is never a command, nor in an error", async () => {
  const { model, cellular, connect } = cellularRig();
  const text = 'x"\r\nAT+CFUN=0;\\\u008d';
  for (const use of [
    () => cellular.setCredentials({ apn: text }),
    () => cellular.setCredentials({ password: text.repeat(20) }),
    () => cellular.setSimPin(text),
    () => cellular.setSimPin(1234),
    () => cellular.setOperator(text),
  ])
    expect(use).toThrow(
      expect.objectContaining({ code: "PARAMETER", message: expect.not.stringMatching(/CFUN|1234/) }),
    );
  cellular.setCredentials({ username: "ada", password: text });
  await connect();
  expect(model.commands).toContain('AT+CGAUTH=1,2,"ada","x\\22\\0D\\0AAT+CFUN=0;\\5C\\C2\\8D"');
});

describe("the PIN", () => {
  const model = { simPin: "1234", lacks: ["AT+CPINR"] };

  test("is sent once if it is wrong, through power cycles and being set again", async () => {
    const { time, cellular, connect, pinsSent } = cellularRig({ model, simPin: "9999" });
    for (let round = 0; round < 4; round++) {
      await expect(connect()).rejects.toMatchObject(failing("AUTH_FAILURE", "PIN is wrong"));
      await time.run(cellular.powerOff());
      cellular.setSimPin("9999");
    }
    cellular.setSimPin("1234");
    await connect();
    expect(pinsSent()).toEqual(['AT+CPIN="9999"', 'AT+CPIN="1234"']);
  });

  test("is sent once to another card, however often the interface reconnects", async () => {
    const rig = cellularRig({ model, simPin: "1234" });
    await rig.connect();
    await rig.model.powerOff();
    rig.model.sim = { pin: "4321", attemptsLeft: 3 };
    await rig.time.advance(600_000);
    expect(rig.cellular.lastError.code).toBe("AUTH_FAILURE");
    expect(rig.model.sim.attemptsLeft).toBe(2);
  });

  test("is not sent again if its answer was lost", async () => {
    const rig = cellularRig({ model, simPin: "1234" });
    const write = rig.model.write.bind(rig.model);
    let sent = 0;
    rig.model.write = async (bytes) => (Buffer.from(bytes).includes("AT+CPIN=") ? void sent++ : write(bytes));
    await expect(rig.connect()).rejects.toMatchObject({
      message: "cannot connect ppp0: the modem did not answer AT+CPIN",
    });
    await expect(rig.connect()).rejects.toMatchObject(failing("AUTH_FAILURE", "did not confirm"));
    expect(sent).toBe(1);
  });

  test.for([
    [false, NetStatus.authFailure, 1],
    [true, NetStatus.ok, 2],
  ])(
    "after a wrong one in an earlier run, with spendPinAttempts %s",
    async ([spendPinAttempts, status, count]) => {
      const rig = cellularRig({
        model: { simPin: "1234" },
        modem: () => ({ spendPinAttempts }),
        simPin: "9999",
      });
      await expect(rig.connect()).rejects.toThrow("wrong");
      rig.modem.close();
      const modem = rig.newModem();
      modem.setSimPin("1234");
      expect(await rig.time.run(modem.connect())).toBe(status);
      expect(rig.pinsSent()).toHaveLength(count);
    },
  );
});

test.for([
  ["DCD", ({ model }) => model.dropCarrier(), true],
  ["NO CARRIER", ({ model }) => model.dropCarrier(), false],
  ["echoes", ({ peers }) => Object.assign(peers[0], { isMute: true }), false],
  ["peer ended", ({ peers }) => peers[0].send(LCP, 5, 1), false],
])("reports a lost call, and dials again: %s", async ([words, lose, hasDcd]) => {
  const rig = cellularRig({ modem: (model) => (hasDcd ? { carrierDetect: model.carrierDetect } : {}) });
  await rig.connect();
  const changes = [];
  rig.cellular.onChange((state) => changes.push(`${state}: ${rig.cellular.detail}`));
  lose(rig);
  await rig.time.advance(120_000);
  expect(changes).toEqual([expect.stringMatching(`^connecting: .*${words}`), "global: "]);
  expect(rig.peers.map((peer) => peer.destroyed)).toEqual([true, false]);
});

test("a packet that says NO CARRIER ends nothing", async () => {
  const { time, peers, connect } = cellularRig();
  await connect();
  const frame = frameOf(IP, Buffer.from("\r\nNO CARRIER\r\n"));
  peers[0].push(frame.subarray(0, -3));
  await time.advance(500);
  peers[0].push(frame.subarray(-3));
  await time.advance(60_000);
  expect(peers.map((peer) => peer.destroyed)).toEqual([false]);
});

test("nor does it when the program was too busy to read the packet's end", async () => {
  const { time, peers, connect } = cellularRig();
  await connect();
  const frame = frameOf(IP, Buffer.from("\r\nNO CARRIER\r\n"));
  const { nowUs } = time.clock;
  peers[0].push(frame.subarray(0, -3));
  // An alarm that was set 5 s ago is overdue at once, and so runs before the next read.
  time.clock.nowUs = () => nowUs() - 5_000_000;
  await new Promise((resolve) => setImmediate(resolve));
  time.clock.nowUs = nowUs;
  await time.advance(1);
  peers[0].push(frame.subarray(-3));
  await time.advance(60_000);
  expect(peers.map((peer) => peer.destroyed)).toEqual([false]);
});

test("a disconnect at any moment ends the attempt and the call, and the next attempt works", async () => {
  for (let steps = 0; steps < 600; steps += 7) {
    const { time, modem, peers } = cellularRig();
    const attempt = modem.connect();
    for (let step = 0; step < steps; step++) await Promise.resolve();
    expect(await time.run(modem.disconnect())).toBe(NetStatus.ok);
    expect([NetStatus.ok, NetStatus.noConnection]).toContain(await attempt);
    expect([modem.isLinkUp, peers.every((peer) => peer.destroyed)]).toEqual([false, true]);
    expect(await time.run(modem.connect())).toBe(NetStatus.ok);
  }
});

test("hangs up a call that an earlier run left, with no power port", async () => {
  const { time, modem, newModem, peers } = cellularRig({ modem: () => ({ power: undefined }) });
  await time.run(modem.connect());
  modem.close();
  expect(await time.run(newModem().connect())).toBe(NetStatus.ok);
  expect(peers.map((peer) => peer.destroyed)).toEqual([true, false]);
});

test("power-cycles a module that is stuck", async () => {
  const { model, cellular, connect } = cellularRig();
  const write = vi.spyOn(model, "write").mockResolvedValue(undefined);
  vi.spyOn(model, "powerOff").mockImplementation(async () => write.mockRestore());
  await connect();
  expect(cellular.isUp).toBe(true);
});
