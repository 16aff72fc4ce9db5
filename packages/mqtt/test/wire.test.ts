// mqtt-packet is the peer.
import fc from "fast-check";
import { generate, parser } from "mqtt-packet";
import { describe, expect, test } from "vitest";
import { matchesTopic } from "../src/index.js";
import { settingsOf } from "../src/options.js";
import { checkFilter } from "../src/topic.js";
import { decodeAcknowledgement, decodeConnack, decodePublish } from "../src/wire/decode.js";
import { encodeConnect, encodePublish } from "../src/wire/encode.js";
import { Splitter } from "../src/wire/splitter.js";

const SEEDED = { seed: 1, numRuns: 200 };
const texts = fc.string({ unit: fc.constantFrom("a", "/", "é", "\ufeff", "😀", " "), minLength: 1 });
const bytes = (maxLength) => fc.uint8Array({ maxLength, size: "max" });
const properties = fc.record(
  {
    contentType: texts,
    responseTopic: texts,
    correlationData: bytes(20),
    expirySeconds: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    isText: fc.constant(true),
    userProperties: texts.map((value) => [
      ["a", value],
      ["b", "2"],
    ]),
  },
  { requiredKeys: [], noNullPrototype: true },
);
const messages = fc.record(
  { topic: texts, payload: bytes(20_000), qos: fc.nat(2), retain: fc.boolean(), properties },
  { noNullPrototype: true },
);

function theirs({ properties: own, ...message }, id) {
  const named = {
    payloadFormatIndicator: own.isText,
    messageExpiryInterval: own.expirySeconds,
    contentType: own.contentType,
    responseTopic: own.responseTopic,
    correlationData: own.correlationData && Buffer.from(own.correlationData),
    userProperties: own.userProperties && Object.fromEntries(own.userProperties),
  };
  const given = Object.entries(named).filter(([, value]) => value !== undefined);
  return {
    ...message,
    cmd: "publish",
    messageId: id,
    payload: Buffer.from(message.payload),
    properties: Object.fromEntries(given),
  };
}

function split(stream, step, mostBytes = 1 << 20) {
  const frames = [];
  const splitter = new Splitter(mostBytes);
  for (let at = 0; at < stream.length; at += step)
    splitter.push(stream.subarray(at, at + step), (frame) => frames.push(frame));
  return frames;
}

describe.each([4, 5])("level %i", (protocolVersion) => {
  const isVersion5 = protocolVersion === 5;

  test("a PUBLISH has the bytes that the peer gives it, and is read back however the stream is cut", () => {
    const property = fc.property(
      messages,
      fc.integer({ min: 1, max: 0xffff }),
      fc.integer({ min: 1, max: 300 }),
      (message, id, step) => {
        const packet = generate(theirs(message, id), { protocolVersion });
        expect(packet.equals(encodePublish(message, id, isVersion5))).toBe(true);
        const read = split(Buffer.concat([packet, packet]), step).map((frame) =>
          decodePublish(frame, isVersion5),
        );
        const { payload, ...rest } = read[1].message;
        expect([read.length, read[1].id, Buffer.compare(payload, message.payload)]).toEqual([
          2,
          message.qos === 0 ? 0 : id,
          0,
        ]);
        expect(rest).toEqual({
          ...message,
          payload: undefined,
          properties: isVersion5 ? message.properties : {},
        });
      },
    );
    fc.assert(property, SEEDED);
  });

  test("the peer reads every field of a CONNECT", () => {
    const will = { topic: "gone", payload: "x", qos: 2, retain: true, delaySeconds: 9 };
    const options = { clientId: "é", username: "u", password: "p", will, keepAliveSeconds: 300 };
    const settings = settingsOf({ ...options, open() {}, version: isVersion5 ? "5" : "3.1.1" });
    const packets = [];
    parser()
      .on("packet", (packet) => packets.push(packet))
      .parse(Buffer.from(encodeConnect(settings, false)));
    expect(packets).toMatchObject([
      {
        protocolVersion,
        clientId: "é",
        clean: false,
        keepalive: 300,
        username: "u",
        password: Buffer.from("p"),
        will: { topic: "gone", qos: 2, retain: true },
      },
    ]);
    const limits = { sessionExpiryInterval: 86_400, maximumPacketSize: 8192, receiveMaximum: 128 };
    expect([packets[0].properties, packets[0].will.properties]).toEqual(
      isVersion5 ? [limits, { willDelayInterval: 9 }] : [undefined, undefined],
    );
  });

  test("arbitrary bytes give a packet or MALFORMED", () => {
    const small = fc.uint8Array({ max: 40, maxLength: 30 });
    const property = fc.property(fc.oneof(small, bytes(30)), fc.nat(255), (body, first) => {
      for (const decode of [decodeConnack, decodePublish, decodeAcknowledgement, () => split(body, 3, 8)]) {
        let code = "MALFORMED";
        try {
          decode({ type: first >> 4, flags: first & 15, body }, isVersion5);
        } catch (error) {
          code = error.code;
        }
        expect(code).toBe("MALFORMED");
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});

test("reads the limits of a CONNACK, past every other property that it may have", () => {
  const limits = {
    receiveMaximum: 3,
    maximumQoS: 1,
    retainAvailable: false,
    maximumPacketSize: 99,
    serverKeepAlive: 7,
  };
  const others = {
    sessionExpiryInterval: 1,
    assignedClientIdentifier: "a",
    topicAliasMaximum: 2,
    reasonString: "r",
    userProperties: { a: "b" },
    wildcardSubscriptionAvailable: true,
    subscriptionIdentifiersAvailable: true,
    sharedSubscriptionAvailable: true,
    responseInformation: "i",
    serverReference: "s",
    authenticationMethod: "m",
    authenticationData: Buffer.of(1),
  };
  const packet = generate(
    { cmd: "connack", reasonCode: 0, sessionPresent: true, properties: { ...others, ...limits } },
    { protocolVersion: 5 },
  );
  expect(decodeConnack(split(packet, 1)[0], true)).toEqual({
    reasonCode: 0,
    hasSession: true,
    receiveMaximum: 3,
    maximumQos: 1,
    retainsMessages: false,
    maximumPacketBytes: 99,
    keepAliveSeconds: 7,
  });
});

test.each([
  ["a/#", "a", true],
  ["a/#", "a/b/c", true],
  ["a/+", "a", false],
  ["a/+", "a/", true],
  ["+/+", "/a", true],
  ["+", "/a", false],
  ["a", "A", false],
  ["#", "$SYS/a", false],
  ["+/a", "$SYS/a", false],
  ["$SYS/#", "$SYS/a", true],
  ["$share/g/a/+", "a/b", true],
])("%s matches %s: %s", (filter, topic, matches) =>
  expect(matchesTopic(checkFilter(filter), topic)).toBe(matches),
);

test.each(["", "a#", "#/a", "a+/b", "a\0", "a\n"])("refuses the filter %j", (filter) => {
  expect(() => checkFilter(filter)).toThrow(/^a filter/);
});
