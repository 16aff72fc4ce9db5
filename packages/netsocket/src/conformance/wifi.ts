import type { AccessPoint, LinkState, WifiSecurity } from "@solder-os/netsocket-port";
import { assertBetween, assertElements, assertEqual, skip, test } from "@solder-os/testing";
import { NetError } from "../error.js";
import type { WifiInterface, WifiNetwork } from "../wifi-interface.js";
import { assertCode, codeFrom } from "./rig.js";

export interface KnownNetwork extends Omit<AccessPoint, "rssi"> {
  readonly security: WifiSecurity;
  readonly password?: string;
}

export interface WifiRig {
  /** Gives a new one each time, which has never had credentials. */
  readonly createInterface: () => WifiInterface;
  readonly unsecure: KnownNetwork;
  /** One for each security that is to be tested. The first is not on the channel of `unsecure`. */
  readonly secure: readonly KnownNetwork[];
}

type Body = (wifi: WifiInterface, rig: WifiRig) => void | Promise<void>;

const PATIENCE = { timeout: 60_000 };
const MISSING = undefined as unknown as string;

async function assertCodeIn(expected: readonly string[], action: () => unknown): Promise<void> {
  const code = await codeFrom(action);
  assertEqual(expected.includes(code), true, `that ${code} is one of ${expected.join(", ")}`);
}

async function connectAndLeave(wifi: WifiInterface, connecting: Promise<void>): Promise<void> {
  await connecting;
  assertEqual(wifi.isUp, true, "isUp");
  await wifi.disconnect();
  assertEqual(wifi.state, "disconnected", "the state");
}

async function setCredentials(wifi: WifiInterface): Promise<void> {
  const check = (expected: "OK" | "PARAMETER", network: WifiNetwork): Promise<void> =>
    assertCode(expected, () => wifi.setCredentials(network));
  for (const ssid of [MISSING, ""]) await check("PARAMETER", { ssid, security: "none" });
  for (const password of [MISSING, ""]) {
    await check("OK", { ssid: "OK", password, security: "none" });
    for (const security of ["wpa/wpa2", "wpa2/wpa3", "wep"] as const)
      await check("PARAMETER", { ssid: "OK", password, security });
  }
  await check("PARAMETER", { ssid: "OK", password: "x".repeat(64), security: "wpa2" });
  await check("OK", { ssid: "OK", password: "x".repeat(63), security: "wpa2" });
  for (const security of ["wpa/wpa2", "wpa2/wpa3", "wpa2", "wpa3", "wpa"] as const)
    await check("OK", { ssid: "OK", password: "12345678", security });
  try {
    wifi.setCredentials({ ssid: "OK", password: "12345678", security: "wep" });
  } catch (error) {
    assertEqual(error instanceof NetError && error.code, "UNSUPPORTED", "the outcome for WEP");
  }
}

async function setChannel(wifi: WifiInterface): Promise<void> {
  const accepts = async (channel: number): Promise<boolean> =>
    (await codeFrom(() => wifi.setChannel(channel))) === "OK";
  const hasLowBand = await accepts(1);
  const hasHighBand = await accepts(36);
  assertEqual(hasLowBand || hasHighBand, true, "that channel 1 or 36 is taken");
  await assertCode("OK", () => wifi.setChannel(0));
  await assertCodeIn(["OK", "PARAMETER"], () => wifi.setChannel(13));
  for (const channel of hasLowBand ? [15, 169] : [3, 169])
    await assertCode("PARAMETER", () => wifi.setChannel(channel));
}

async function connectWithoutBlocking(wifi: WifiInterface, { secure }: WifiRig): Promise<void> {
  const states: LinkState[] = [];
  const change = (): Promise<void> => new Promise((resolve) => wifi.onChange(() => resolve()));
  wifi.onChange((state) => states.push(state === "local" ? "global" : state));
  wifi.setCredentials(secure[0]);
  wifi.tryConnect();
  await assertCode("BUSY", () => wifi.setCredentials(secure[0]));
  await assertCodeIn(["BUSY", "IS_CONNECTED"], () => wifi.tryConnect());
  while (states.length < 2) await change();
  assertElements(states, ["connecting", "global"], "the states");
  // The plan's second disconnect fails. Here it is harmless, and reports nothing more.
  wifi.close();
  await wifi.disconnect();
  assertElements(states, ["connecting", "global", "disconnected"], "the states");
}

async function scan(wifi: WifiInterface, { unsecure, secure }: WifiRig): Promise<void> {
  const found = await wifi.scan();
  for (const { rssi } of found) assertBetween(rssi, -100, -10, "the RSSI");
  for (const known of [unsecure, ...secure]) {
    const point = found.find(({ bssid }) => bssid === known.bssid);
    assertEqual(point?.ssid, known.ssid, `the SSID of ${known.bssid}`);
    assertEqual(point?.security, known.security, `the security of ${known.bssid}`);
    assertEqual(point?.channel, known.channel, `the channel of ${known.bssid}`);
  }
}

/** Declares the 17 cases of Mbed's Wi-Fi test plan, with the same option as `socketSuite`. */
export function wifiSuite(
  getRig: () => WifiRig,
  options: { readonly skipsUnsupported?: boolean } = {},
): void {
  function add(name: string, isRequired: boolean, body: Body): void {
    test(name, async () => {
      let wifi: WifiInterface | undefined;
      try {
        const rig = getRig();
        wifi = rig.createInterface();
        await body(wifi, rig);
      } catch (error) {
        const isExcused = !isRequired && (options.skipsUnsupported ?? true);
        if (isExcused && error instanceof NetError && error.code === "UNSUPPORTED") skip(error.message);
        throw error;
      } finally {
        await wifi?.disconnect();
      }
    });
  }
  const must = (name: string, body: Body): void => add(name, true, body);
  const should = (name: string, body: Body): void => add(name, false, body);

  must("WIFI_CONSTRUCTOR", (wifi) => assertEqual(wifi.state, "disconnected", "the state"));
  must("WIFI_CONNECT_NOCREDENTIALS", (wifi) =>
    assertCodeIn(["PARAMETER", "NO_SSID"], () => wifi.connect(PATIENCE)),
  );
  must("WIFI_SET_CREDENTIAL", setCredentials);
  should("WIFI_SET_CHANNEL", setChannel);

  should("WIFI_GET_RSSI", async (wifi, { secure }) => {
    assertEqual(await wifi.readRssi(), 0, "the RSSI with no network");
    await wifi.join(secure[0], PATIENCE);
    assertBetween(await wifi.readRssi(), -100, -10, "the RSSI");
  });

  must("WIFI_CONNECT_PARAMS_NULL", async (wifi) => {
    for (const text of [MISSING, ""])
      await assertCode("PARAMETER", () => wifi.join({ ssid: text, password: text }));
  });

  must("WIFI_CONNECT_PARAMS_VALID_UNSECURE", async (wifi, { unsecure: { ssid } }) => {
    for (const password of [MISSING, ""])
      await connectAndLeave(wifi, wifi.join({ ssid, password }, PATIENCE));
  });

  must("WIFI_CONNECT_PARAMS_VALID_SECURE", async (wifi, { secure }) => {
    assertBetween(secure.length, 1, Infinity, "the count of secure networks");
    for (const network of secure) await connectAndLeave(wifi, wifi.join(network, PATIENCE));
  });

  should("WIFI_CONNECT_PARAMS_CHANNEL", (wifi, { secure }) =>
    connectAndLeave(wifi, wifi.join(secure[0], { ...PATIENCE, channel: secure[0].channel })),
  );

  should("WIFI_CONNECT_PARAMS_CHANNEL_FAIL", (wifi, { secure, unsecure: { channel } }) =>
    assertCodeIn(["CONNECTION_TIMEOUT", "NO_CONNECTION"], () =>
      wifi.join(secure[0], { ...PATIENCE, channel }),
    ),
  );

  must("WIFI_CONNECT", async (wifi, { unsecure: { ssid } }) => {
    for (const password of [MISSING, "", ""]) {
      const network = { ssid, password };
      wifi.setCredentials(network);
      // The driver must have made its own copy.
      network.ssid = "overwritten";
      await connectAndLeave(wifi, wifi.connect(PATIENCE));
    }
  });

  should("WIFI_CONNECT_DISCONNECT_NONBLOCK", connectWithoutBlocking);

  must("WIFI_CONNECT_SECURE", async (wifi, { secure }) => {
    assertBetween(secure.length, 1, Infinity, "the count of secure networks");
    for (const network of secure) {
      wifi.setCredentials(network);
      await connectAndLeave(wifi, wifi.connect(PATIENCE));
    }
  });

  must("WIFI_CONNECT_SECURE_FAIL", (wifi, { secure }) => {
    wifi.setCredentials({ ...secure[0], password: "aaaaaaaa" });
    return assertCodeIn(["AUTH_FAILURE", "CONNECTION_TIMEOUT", "NO_CONNECTION"], () =>
      wifi.connect(PATIENCE),
    );
  });

  must("WIFI_CONNECT_DISCONNECT_REPEAT", async (wifi, { secure }) => {
    wifi.setCredentials(secure[0]);
    for (let round = 0; round < 10; round++) await connectAndLeave(wifi, wifi.connect(PATIENCE));
  });

  should("WIFI_SCAN_NULL", async (wifi) => {
    assertBetween((await wifi.scan()).length, 2, Infinity, "the count of access points");
  });
  should("WIFI_SCAN", scan);
}
