import fc from "fast-check";
import { expect, test } from "vitest";
import { accessPoint, codeOf, createRig, HOME, joinedRig } from "./rig.js";

test("any SSID and password without a control character joins, in one command", async () => {
  const { wifi, model } = createRig();
  const letter = fc.constantFrom(...'",\\ :>+ATé€');
  const text = (minLength) => fc.string({ unit: letter, minLength, maxLength: 10 });
  const property = fc.asyncProperty(text(1), text(8), async (ssid, password) => {
    model.setAccessPoints([{ ...HOME, ssid, password }]);
    await wifi.join({ ssid, password });
    expect(await wifi.readRssi()).toBe(HOME.rssi);
    await wifi.disconnect();
  });
  const longest = ['"'.repeat(32), ",".repeat(63)];
  await fc.assert(property, { seed: 6, numRuns: 60, examples: [longest] });
});

test("a control character is refused before anything is sent, and no error shows a password", async () => {
  const { wifi, written } = createRig();
  for (const text of ["hunter22\r\nAT+RESTORE", "hunter22\0", "hunter22\x7f"]) {
    expect(await codeOf(wifi.join({ ssid: text }))).toBe("PARAMETER");
    const error = await wifi.join({ ssid: "home", password: text }).catch((reason) => reason);
    expect([error.code, error.message.includes("hunter")]).toEqual(["PARAMETER", false]);
  }
  expect(written).toEqual([]);
});

test("an SSID in a scan is never taken for the module's words", async () => {
  const { wifi, model } = await joinedRig();
  const words = ["\r\n", "\r", "OK", "ready", "WIFI DISCONNECT", "+IPD,0,9:", ">", '"', ",", ")", "x", "\\"];
  const ssids = fc
    .array(fc.constantFrom(...words), { maxLength: 12 })
    .map((parts) => parts.join("").slice(0, 32));
  const property = fc.asyncProperty(ssids, async (ssid) => {
    const { password, dnsServers, ...stranger } = accessPoint(1, "wpa3", { ssid });
    model.setAccessPoints([HOME, stranger]);
    const found = await wifi.scan();
    expect([found.length, found[0], wifi.state]).toEqual([2, stranger, "global"]);
  });
  const examples = [['",-4,"00:00:00:00:00:00",1)\r\nOK\r'], [`${"x".repeat(31)}\n`], [""]];
  await fc.assert(property, { seed: 6, numRuns: 300, examples });
});

test("a scan obeys its timeout and its signal", async () => {
  const deaf = (model) => ({ read: (buffer, options) => model.read(buffer, options), write: async () => {} });
  const { wifi } = createRig({ tap: deaf });
  await expect(wifi.scan({ timeout: 5 })).rejects.toThrow("wifi did not scan in 5 ms");
  await expect(wifi.scan({ signal: AbortSignal.timeout(5) })).rejects.toMatchObject({ name: "TimeoutError" });
});

test("a scan keeps the 32 strongest, in order", async () => {
  const accessPoints = Array.from({ length: 50 }, (_, index) => accessPoint((index * 7) % 50, "wpa2"));
  const found = await createRig({ model: { accessPoints } }).wifi.scan();
  expect(found.map(({ rssi }) => rssi)).toEqual(Array.from({ length: 32 }, (_, index) => -40 - index));
});

test.each([
  ["none", "wpa2", "AUTH_FAILURE"],
  ["wep", "wpa", "AUTH_FAILURE"],
  ["wpa", "wpa2", "AUTH_FAILURE"],
  ["wpa/wpa2", "wpa3", "AUTH_FAILURE"],
  ["wpa2", "none", "AUTH_FAILURE"],
  ["wep", "wep", "UNSUPPORTED"],
  ["wpa/wpa2", "wpa2", "OK"],
  ["wpa3", "wpa2", "OK"],
  ["wpa2/wpa3", "wpa3", "OK"],
])("a network with %s, for credentials with %s: %s", async (offered, security, code) => {
  const { wifi, written } = createRig({
    model: { accessPoints: [accessPoint(1, offered, { ssid: "net" })] },
  });
  const password = security === "none" ? "" : HOME.password;
  expect(await codeOf(wifi.join({ ssid: "net", password, security }))).toBe(code);
  expect(written.some((line) => line.startsWith("AT+CWJAP="))).toBe(code === "OK");
});

test("of twins, it joins the strongest that is secure enough and on the channel", async () => {
  const accessPoints = [1, 2, 3].map((number) =>
    accessPoint(number, number === 1 ? "none" : "wpa2", { ssid: "home" }),
  );
  const { wifi } = await joinedRig({ model: { accessPoints } });
  expect(await wifi.readRssi()).toBe(-42);
  await wifi.disconnect();
  await wifi.join(HOME, { channel: accessPoints[2].channel });
  expect(await wifi.readRssi()).toBe(-43);
});

test("a failed join says why", async () => {
  const { wifi } = createRig();
  await expect(wifi.join({ ssid: "away" })).rejects.toThrow("the network is not in range");
  await expect(wifi.join({ ...HOME, password: "wrong horse" })).rejects.toThrow("the password is wrong");
  await expect(wifi.join(HOME, { channel: 1 })).rejects.toThrow("the network is not on channel 1");
});

test("the settings are DHCP's, without the module's own public resolvers, or else static", async () => {
  const { wifi } = await joinedRig();
  const macAddress = "02:00:00:00:00:01";
  const lease = { address: "127.0.0.1", netmask: "255.0.0.0", gateway: "127.0.0.1", macAddress };
  expect(wifi.settings).toEqual({ ...lease, dnsServers: ["127.0.0.1"] });
  await wifi.disconnect();

  const fixed = { address: "127.0.0.9", netmask: "255.255.255.0", gateway: "0.0.0.0" };
  wifi.setAddress(fixed);
  await wifi.connect();
  expect([wifi.state, wifi.settings]).toEqual(["local", { ...fixed, macAddress, dnsServers: [] }]);
  await wifi.disconnect();

  wifi.setAddress(undefined);
  await wifi.connect();
  expect(wifi.settings).toMatchObject(lease);
});
