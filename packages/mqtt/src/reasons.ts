import { MqttError } from "./error.js";

/** Reason codes, from section 2.4 of MQTT 5. */
export const Reason = { firstFailure: 0x80, tooLarge: 0x95, noRetain: 0x9a, noSuchQos: 0x9b } as const;

/** What the return codes 0 to 5 of a CONNACK in MQTT 3.1.1 became. */
export const CONNECT_REASONS = [0, 0x84, 0x85, 0x88, 0x86, 0x87];

function meaningOf(reasonCode: number): string {
  switch (reasonCode) {
    case 0x84:
      return "unsupported version of MQTT";
    case 0x85:
      return "client ID not valid";
    case 0x86:
      return "bad user name or password";
    case 0x87:
      return "not authorized";
    case 0x88:
      return "server unavailable";
    case 0x8e:
      return "another client took this ID";
    case Reason.tooLarge:
      return "packet too large";
    case 0x97:
      return "quota exceeded";
    case Reason.noRetain:
      return "retain not supported";
    case Reason.noSuchQos:
      return "QoS not supported";
    default:
      return "failed";
  }
}

export function refusal(what: string, reasonCode: number): MqttError {
  const message = `the broker refused ${what}: ${meaningOf(reasonCode)} (reason ${reasonCode})`;
  return new MqttError("REFUSED", message, reasonCode);
}
