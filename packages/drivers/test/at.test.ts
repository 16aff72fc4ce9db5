import { UartPeer } from "@solder-os/sim";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatAtCommand } from "../src/at/values.js";
import { AtFramer, AtParser, parseAtValues, Serial } from "../src/index.js";
import { onWires } from "./wired-board.js";

/** A modem on a wire. It echoes, and answers each command from the script. */
const withModem = (script, body) =>
  onWires(async ({ machine, board, wires }) => {
    const pins = { tx: "A", rx: "B", cts: "C" };
    const peer = new UartPeer(machine.time, wires(pins), { baudRate: 115_200 });
    const say = (text) => peer.send(Buffer.from(text));
    let line = "";
    peer.onByte = (byte) => {
      line += String.fromCharCode(byte);
      if (byte !== 13) return;
      say(line + (script[line.trim()] ?? ""));
      line = "";
    };
    const serial = new Serial(board.serial(pins), board);
    const at = new AtParser(serial, { ...board, maximumLineLength: 32 });
    await body({ at, say, serial });
    at.close();
    serial.close();
    expect(machine.held).toBe(false);
  });

test("commands take turns, and unsolicited replies are kept out of theirs", () => {
  const script = { "AT+CREG?": "\r\nRING\r\n+CREG: 0,1\r\n\r\nOK\r\n+CREG: 5\r\n", ATI: "Modem\nOK\n" };
  return withModem(script, async ({ at }) => {
    const heard = [];
    const stop = at.onUnsolicited("RING", (line) => heard.push(line));
    at.onUnsolicited("+CREG:", (line) => heard.push(line));
    expect(await Promise.all([at.send("AT+CREG?"), at.send("ATI")])).toEqual([["+CREG: 0,1"], ["Modem"]]);
    expect(heard).toEqual(["RING", "+CREG: 5"]);
    stop();
    expect(await at.send("AT+CREG?")).toEqual(["RING", "+CREG: 0,1"]);
  });
});

test("a failure names the command and the cause, but no secret and no control character", () =>
  withModem({ 'AT+CPIN="1234"': "+CME ERROR: 16\x1b[2J\r\n" }, async ({ at }) => {
    const failure = { code: "IO_ERROR", message: "AT+CPIN failed: +CME ERROR: 16?[2J" };
    await expect(at.send("AT+CPIN=", ["1234"])).rejects.toMatchObject(failure);
  }));

test("a late result is not taken for the next command's, and silence delays it only briefly", () =>
  withModem({ ATI: "Modem\r\nOK\r\n" }, async ({ at, say }) => {
    await expect(at.send("AT+SLOW", [], { timeout: 50 })).rejects.toMatchObject({ code: "TIMEOUT" });
    setTimeout(() => say("late\r\nERROR\r\n"), 100);
    expect(await at.send("ATI")).toEqual(["Modem"]);
    await expect(at.send("AT+MUTE")).rejects.toThrow("after 8000 ms");
    expect(await at.send("ATI")).toEqual(["Modem"]);
  }));

test("too long a reply is an error that leaves the parser in step", () => {
  const script = {
    ATA: `${"x".repeat(32)}OK\r\nOK\r\n`,
    ATB: `${"x\n".repeat(257)}OK\n`,
    ATI: "Modem\nOK\n",
  };
  return withModem(script, async ({ at }) => {
    await expect(at.send("ATA")).rejects.toThrow("maximumLineLength");
    await expect(at.send("ATB")).rejects.toThrow("over 256 lines");
    expect(await at.send("ATI")).toEqual(["Modem"]);
  });
});

test.each([
  ["a prompt", "\r\n> ", "\r\n+CMGS: 7\r\nOK\r\n", ["+CMGS: 7"]],
  ['"OK" and a prompt', "\r\nOK\r\n>", "\r\nSEND OK\r\n", []],
])("data is written after %s, and the result after it ends the command", (_, prompt, result, lines) =>
  withModem({ "AT+SEND=3": prompt, hi: result, ATI: ">Modem\nOK\n" }, async ({ at }) => {
    expect(await at.send("AT+SEND=", [3], { data: Buffer.from("hi\r") })).toEqual(["hi", ...lines]);
    expect(await at.send("ATI")).toEqual([">Modem"]);
  }),
);

test.each(["SEND OK", "SEND FAIL"])("%s, left from data that the app wrote itself, ends no command", (late) =>
  withModem({ "AT+CSQ": `${late}\r\n+CSQ: 9\r\nOK\r\n` }, async ({ at }) => {
    expect(await at.send("AT+CSQ")).toEqual([late, "+CSQ: 9"]);
  }),
);

test("a listener does not take the result of a command's data", () =>
  withModem({ "AT+SEND=3": "\r\n>", hi: "\r\nSEND FAIL\r\n" }, async ({ at }) => {
    at.onUnsolicited("SEND", () => {});
    const sent = at.send("AT+SEND=", [3], { data: Buffer.from("hi\r") });
    await expect(sent).rejects.toThrow("AT+SEND failed: SEND FAIL");
  }));

test("chained commands go on one line, and each claims its own reply", () =>
  withModem({ 'ATE1+CSQ;+X="a;b";&W': "+CSQ: 9\r\n+X: 1\r\nOK\r\n" }, async ({ at }) => {
    at.onUnsolicited("+X:", () => {});
    expect(await at.sendChain(["ATE1", "AT+CSQ", ["AT+X=", "a;b"], "AT&W"])).toEqual(["+CSQ: 9", "+X: 1"]);
    await expect(at.sendChain([])).rejects.toMatchObject({ code: "INVALID_ARGUMENT" });
  }));

test.each([
  [{ prefix: "+IPD,", after: ":", lengthAt: 1 }, "+IPD,0,9", ":"],
  [{ prefix: "+QIRD:", after: "\n", lengthAt: 0 }, "+QIRD: 9", "\r\n"],
  [{ prefix: "+GET:", after: ",", occurrence: 2, lengthAt: 0 }, '+GET:9,"a"', ","],
])("a payload of %j is counted, and never taken for a result", (format, header, mark) =>
  withModem({ ATR: `${header}${mark}\n\0ERROR\r\n\r\nOK\r\n` }, async ({ at }) => {
    const heard = [];
    at.onPayload(format, (line, bytes) => heard.push(line, Buffer.from(bytes).toString()));
    expect(await at.send("ATR")).toEqual([]);
    expect(heard).toEqual([header, "\n\0ERROR\r\n"]);
  }),
);

test("a line that has a payload's prefix and no count is a line", () =>
  withModem({ ATR: "+QIRD: (0-11),(0-1500)\r\n\r\nOK\r\n" }, async ({ at }) => {
    at.onPayload({ prefix: "+QIRD:", after: "\n", lengthAt: 0 }, () => {});
    expect(await at.send("ATR")).toEqual(["+QIRD: (0-11),(0-1500)"]);
  }));

test.each(["at", "serial"])("closing the %s rejects every pending command", (name) =>
  withModem({}, async (parts) => {
    setTimeout(() => parts[name].close(), 10);
    const results = await Promise.allSettled([parts.at.send("AT"), parts.at.send("AT")]);
    expect(results.map(({ reason }) => reason.code)).toEqual(["CLOSED", "CLOSED"]);
  }),
);

test.each(["AT\rAT+CFUN=0", "AT+A;+CFUN=0", 'AT+A="', "AT\u008d", "+CSQ"])(
  "refuses the command %j",
  (command) => {
    expect(() => formatAtCommand(command, [], "hex")).toThrow(
      expect.objectContaining({ code: "INVALID_ARGUMENT" }),
    );
  },
);

const awkward = fc.constantFrom(...'"\\,;:\r\n\x1a\b\0 2Ač¢\ufeff😀');
const texts = fc.oneof(fc.string({ unit: awkward }), fc.string({ unit: "grapheme" }));
const valueLists = fc.array(fc.oneof(texts, fc.integer(), fc.constant(undefined)), { minLength: 2 });

test.each([
  ["hex", /^AT\+X=(,|-?\d|"([ !#-[\]-~]|\\[0-9A-F]{2})*")*$/],
  ["backslash", /^AT\+X=(,|-?\d|"([ !#-+\--[\]-~\u0080-\uffff]|\\[",\\])*")*$/],
])("with %s escapes, any values make one command, and read back the same", (escapes, grammar) => {
  const property = fc.property(valueLists, (values) => {
    const format = () => Buffer.from(formatAtCommand("AT+X=", values, escapes)).toString();
    if (escapes === "backslash" && [...values.join()].some((character) => character < " ")) {
      expect(format).toThrow("cannot carry");
      return;
    }
    expect(format()).toMatch(grammar);
    expect(parseAtValues(`+X: ${format().slice(5)}`, { escapes })).toEqual(values);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ['+COPS: 0,,"A, B: C" , -7', [0, undefined, "A, B: C", -7]],
  ["490154203237518,007,1.5", ["490154203237518", "007", "1.5"]],
  ["+CPIN: SIM PIN", ["SIM PIN"]],
  ["+EMPTY:", []],
])("reads the values of %s", (line, values) => expect(parseAtValues(line)).toEqual(values));

test("any line gives values, or the error for an open quote", () => {
  const property = fc.property(texts, (line) => {
    if (line.split('"').length % 2 === 0) expect(() => parseAtValues(line)).toThrow("no closing quote");
    else expect(parseAtValues(line).length).toBeLessThanOrEqual(line.split(",").length);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("lines end at any mix of CR and LF, and a long one is never taken for two", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."\r\nOKx"), size: "medium" }), (text) => {
    const lines = [];
    const framer = new AtFramer({ maximumLineLength: 4, onLine: (...line) => lines.push(line) });
    for (const byte of Buffer.from(`${text}\n`)) framer.push(byte);
    expect(lines).toEqual((text.match(/[OKx]+/g) ?? []).map((line) => [line.slice(0, 4), line.length <= 4]));
  });
  fc.assert(property, { seed: 1 });
});
