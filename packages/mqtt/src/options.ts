import type { ByteStream, Clock, WaitOptions } from "@solder-os/hal";
import { standardClock } from "@solder-os/hal/standard";
import type { KVStore } from "@solder-os/kvstore-port";
import { checkInteger, invalid } from "./error.js";
import { bytesOf, type MessageOptions, messageOf } from "./message.js";
import { type Connect, encodeConnect } from "./wire/encode.js";

/** What the broker publishes if the connection ends without `disconnect`. */
export interface Will extends MessageOptions {
  readonly topic: string;
  readonly payload: Uint8Array | string;
  /** In MQTT 5, the broker waits this long for the client to come back. */
  readonly delaySeconds?: number;
}

export interface MqttOptions {
  /** Opens a stream to the broker, for each connection. It must keep to the timeout and the signal. */
  readonly open: (options: WaitOptions) => Promise<ByteStream>;
  /** Without one, the broker makes one up, and keeps no session. */
  readonly clientId?: string;
  /** Defaults to "3.1.1". */
  readonly version?: "3.1.1" | "5";
  readonly username?: string;
  readonly password?: Uint8Array | string;
  readonly will?: Will;
  /** Defaults to 60. With 0, a dead connection may go unnoticed. */
  readonly keepAliveSeconds?: number;
  /** Whether each connection starts a new session. That is the default only with no `clientId`. */
  readonly cleanSession?: boolean;
  /** In MQTT 5, how long the broker keeps the session while we are away. Defaults to a day. */
  readonly sessionExpirySeconds?: number;
  /** Keeps the messages of QoS 1 and 2 until they are acknowledged, through a reset. */
  readonly store?: KVStore;
  /** What the keys in the store start with. Defaults to "mqtt.". */
  readonly storePrefix?: string;
  /** The most that the queue holds. The defaults are 32 messages and 16,384 bytes. */
  readonly queueMessages?: number;
  readonly queueBytes?: number;
  /** The most messages that wait for the broker's acknowledgement at once. Defaults to 10. */
  readonly inFlight?: number;
  /** The longest packet that is taken from the broker. Defaults to 8,192. */
  readonly maximumPacketBytes?: number;
  /** For a stream to open, and for the broker to answer a CONNECT or a ping. Defaults to 30,000. */
  readonly responseTimeoutMs?: number;
  /** The wait before another attempt, which doubles with each failure. The defaults are 1,000 and 60,000. */
  readonly firstRetryMs?: number;
  readonly longestRetryMs?: number;
  readonly clock?: Clock;
}

/** The options, checked and with their defaults. */
export interface Settings extends Connect {
  readonly clock: Clock;
  readonly isClean: boolean;
  readonly queueMessages: number;
  readonly queueBytes: number;
  readonly inFlight: number;
  readonly responseTimeoutMs: number;
  readonly firstRetryMs: number;
  readonly longestRetryMs: number;
}

const DAY_SECONDS = 86_400;
const LONGEST_MS = 0x7fff_ffff;
/** As many messages of QoS 2 as the broker may leave unreleased. */
const RECEIVE_MAXIMUM = 128;

export function settingsOf(options: MqttOptions): Settings {
  const {
    clientId = "",
    version = "3.1.1",
    username,
    password,
    will,
    cleanSession = clientId === "",
  } = options;
  if (typeof options.open !== "function") throw invalid("open must be a function that gives a stream");
  if (version !== "3.1.1" && version !== "5") throw invalid('version must be "3.1.1" or "5"');
  if (clientId === "" && !cleanSession) throw invalid("a session that lasts needs a clientId");
  if (version !== "5" && password !== undefined && username === undefined)
    throw invalid("in MQTT 3.1.1, a password needs a username");
  const settings = {
    clock: options.clock ?? standardClock,
    isVersion5: version === "5",
    isClean: cleanSession,
    clientId,
    username,
    password: password === undefined ? undefined : bytesOf("password", password),
    will: will && messageOf(will.topic, will.payload, will),
    willDelaySeconds: will?.delaySeconds,
    keepAliveSeconds: checkInteger("keepAliveSeconds", options.keepAliveSeconds ?? 60, 0, 0xffff),
    sessionExpirySeconds: options.sessionExpirySeconds ?? (cleanSession ? 0 : DAY_SECONDS),
    receiveMaximum: RECEIVE_MAXIMUM,
    maximumPacketBytes: checkInteger(
      "maximumPacketBytes",
      options.maximumPacketBytes ?? 8192,
      128,
      0xfff_ffff,
    ),
    queueMessages: checkInteger("queueMessages", options.queueMessages ?? 32, 1, 30_000),
    queueBytes: checkInteger("queueBytes", options.queueBytes ?? 16_384, 1, 0x3fff_ffff),
    inFlight: checkInteger("inFlight", options.inFlight ?? 10, 1, 0xffff),
    responseTimeoutMs: checkInteger("responseTimeoutMs", options.responseTimeoutMs ?? 30_000, 1, LONGEST_MS),
    firstRetryMs: checkInteger("firstRetryMs", options.firstRetryMs ?? 1000, 1, LONGEST_MS),
    longestRetryMs: checkInteger("longestRetryMs", options.longestRetryMs ?? 60_000, 1, LONGEST_MS),
  };
  // A field that cannot be sent is refused now, and not at each attempt.
  encodeConnect(settings, true);
  return settings;
}
