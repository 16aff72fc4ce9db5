import {
  AtFramer,
  type AtFramerOptions,
  type AtPayloadFormat,
  type AtValue,
  valuesAfter,
} from "@solder-os/drivers";

/** The most that the module passes on at once. */
export const LONGEST_PAYLOAD = 2920;
export const PUSHED = "+IPD,";
export const FETCHED = "+CIPRECVDATA:";
export const SCANNED = "+CWLAP:(";

export const PAYLOADS: readonly AtPayloadFormat[] = [
  { prefix: PUSHED, after: ":", occurrence: 1, lengthAt: 1 },
  { prefix: FETCHED, after: ",", occurrence: 3, lengthAt: 0 },
];

const LONGEST_LINE = 288;
/**
 * The module prints an SSID as it is, line ends included. But an SSID ends within this many bytes of the line's start
 * (`+CWLAP:(15,"` and 32), and the fields after it always reach further. So a line end before here is the SSID's.
 */
const SSID_REACH = 44;

/** The values after a prefix, or none if the line is damaged. */
export function valuesOf(line: string, prefix: string): AtValue[] {
  return valuesAfter(prefix, line, "backslash");
}

/** One for ESP-AT. It passes over lines that are blank or too long, and has no `formats` yet. */
export function createFramer(
  onLine: (line: string) => void,
  onPrompt: () => boolean,
  onPayload: AtFramerOptions["onPayload"],
): AtFramer {
  return new AtFramer({
    maximumLineLength: LONGEST_LINE,
    maximumPayloadLength: LONGEST_PAYLOAD,
    escapes: "backslash",
    rawLine: { prefix: SCANNED, length: SSID_REACH },
    onLine(line, isWhole) {
      const text = line.trim();
      if (isWhole && text !== "") onLine(text);
    },
    onPrompt,
    onPayload,
  });
}
