import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { encodeMessage, MDNS_CLASS_BIT, RecordType, typeName } from "../src/index.js";
import { decodeText, encodeText } from "../src/mdns/service.js";
import { FakeLink, STRANGER } from "./mdns-link.js";

const LAMP = { name: "Hall lamp v2.1", type: "_http._tcp", port: 8080, txt: { path: "/lamp" } };
const INSTANCE = "Hall\\032lamp\\032v2\\.1._http._tcp.local.";
const TOP = 1 | MDNS_CLASS_BIT;
const typesOf = (records) => records.map(({ type }) => typeName(type));
const ask = (name, type, more) => ({ questions: [{ name, type, ...more }] });
const respond = (...answers) => ({ flags: { qr: true, aa: true }, answers });
const address = (name, data, ttl = 120) => ({ name, type: "A", class: TOP, ttl, data });

async function withLamp() {
  const link = new FakeLink();
  const lamp = link.add("10.0.0.1", { hostname: "lamp" });
  const advertisement = await link.outcome(lamp.mdns.advertise(LAMP));
  return { link, advertisement, ...lamp };
}

function browse(mdns) {
  const told = [];
  const browser = mdns.browse("_http._tcp", {
    onFound: ({ name, port, addresses }) => told.push(`+${name} ${addresses}:${port}`),
    onLost: ({ name }) => told.push(`-${name}`),
  });
  return { told, browser };
}

describe("a name", () => {
  test("is probed for thrice and announced twice, and then all is quiet", async () => {
    const link = new FakeLink();
    const { mdns } = link.add("10.0.0.1", { hostname: "lamp" });
    await link.advance(700);
    expect(mdns.hostname).toBe(undefined);
    await link.advance(3_600_000);
    const steps = link.sent.map(({ atMs, flags }) => [atMs - link.sent[0].atMs, flags.qr]);
    expect(steps).toEqual([
      [0, false],
      [250, false],
      [500, false],
      [750, true],
      [1750, true],
    ]);
    expect(link.sent[0].questions).toEqual([{ name: "lamp.local.", type: 255, class: 1 }]);
    expect(link.sent[0].authorities).toMatchObject([{ name: "lamp.local.", class: 1, data: "10.0.0.1" }]);
    expect(link.sent[3].answers).toMatchObject([
      { name: "lamp.local.", class: TOP, ttl: 120, data: "10.0.0.1" },
    ]);
    expect([mdns.hostname, link.timers]).toEqual(["lamp.local.", 0]);
  });

  test("stays with the host that has it, whatever its letters' case", async () => {
    const { link, mdns } = await withLamp();
    const late = link.add("10.0.0.2", { hostname: "LAMP" }).mdns;
    const second = await link.outcome(late.advertise(LAMP));
    expect([mdns.hostname, late.hostname, second.name]).toEqual([
      "lamp.local.",
      "LAMP-2.local.",
      "Hall lamp v2.1 (2)",
    ]);
  });

  test("that twenty hosts want at once goes to the one with the last address, and each gets another", async () => {
    const link = new FakeLink();
    const hosts = Array.from(
      { length: 20 },
      (_, index) => link.add(`10.0.0.${index + 1}`, { hostname: "a" }).mdns,
    );
    await link.advance(120_000);
    expect(hosts.at(-1).hostname).toBe("a.local.");
    expect(new Set([undefined, ...hosts.map(({ hostname }) => hostname)]).size).toBe(21);
  });

  test("of 63 bytes is cut between characters to fit its number", async () => {
    const link = new FakeLink();
    const service = { ...LAMP, name: "€".repeat(21) };
    await link.outcome(link.add("10.0.0.1", { hostname: "a" }).mdns.advertise(service));
    const second = await link.outcome(link.add("10.0.0.2", { hostname: "b" }).mdns.advertise(service));
    expect(second.name).toBe(`${"€".repeat(19)} (2)`);
  });

  test("is probed for again after a later conflict, and kept if nobody defends it", async () => {
    const { link, mdns } = await withLamp();
    const [first] = await link.tell(respond(address("lamp.local", STRANGER)));
    await link.advance(5000);
    expect([first.authorities.length, mdns.hostname]).toEqual([1, "lamp.local."]);
  });

  test("is announced with the host's new address, which replaces the old in caches", async () => {
    const { link, transport } = await withLamp();
    const { told } = browse(link.add("10.0.0.2").mdns);
    await link.advance(5000);
    transport.addresses = ["10.0.0.7"];
    transport.listener.onChange();
    await link.advance(5000);
    expect(told.at(-1)).toBe("+Hall lamp v2.1 10.0.0.7:8080");
  });
});

describe("the responder", () => {
  test("lists a service after 20 to 120 ms, with all that the asker needs next", async () => {
    const { link } = await withLamp();
    const askedMs = link.nowMs;
    const [reply] = await link.tell(ask("_HTTP._tcp.local", "PTR"));
    expect(reply.answers).toMatchObject([{ class: 1, ttl: 4500, data: INSTANCE }]);
    expect(typesOf(reply.additionals)).toEqual(["SRV", "TXT", "NSEC", "A", "NSEC"]);
    expect(reply.additionals[0].data).toEqual({ priority: 0, weight: 0, port: 8080, target: "lamp.local." });
    expect(Math.abs(reply.atMs - askedMs - 70)).toBeLessThanOrEqual(50);
    const [types] = await link.tell(ask("_services._dns-sd._udp.local", "PTR"));
    expect(types.answers).toMatchObject([{ data: "_http._tcp.local." }]);
  });

  test("denies a type that its name lacks, and ignores other names", async () => {
    const { link } = await withLamp();
    const [{ answers }] = await link.tell(ask("lamp.local", "AAAA"));
    expect(answers).toMatchObject([{ type: RecordType.NSEC, data: { types: [RecordType.A] } }]);
    expect(await link.tell(ask("other.local", "A"))).toEqual([]);
  });

  test.each([
    [2250, 0],
    [2249, 1],
  ])("with a known answer that has %i s left, sends %i", async (ttl, count) => {
    const { link } = await withLamp();
    const answers = [{ name: "_http._tcp.local", type: "PTR", ttl, data: INSTANCE }];
    expect((await link.tell({ ...ask("_http._tcp.local", "PTR"), answers })).length).toBe(count);
  });

  test("waits for the known answers of a truncated query", async () => {
    const { link } = await withLamp();
    link.sent = [];
    link.deliver(encodeMessage({ id: 0, flags: { tc: true }, ...ask("_http._tcp.local", "PTR") }));
    await link.advance(390);
    const answers = [{ name: "_http._tcp.local", type: "PTR", ttl: 4500, data: INSTANCE }];
    await link.tell({ answers });
    expect(link.sent).toEqual([]);
  });

  test("sends a record to the group at most once a second", async () => {
    const { link } = await withLamp();
    link.sent = [];
    for (let count = 0; count < 300; count++) {
      link.deliver(encodeMessage({ id: 0, ...ask("lamp.local", "A") }));
      await link.advance(10);
    }
    expect(link.sent.length).toBe(3);
  });

  test("answers by unicast when asked to, unless the group has not heard the record for a quarter of its life", async () => {
    const { link } = await withLamp();
    const [early] = await link.tell(ask("lamp.local", "A", { class: TOP }));
    await link.advance(30_000);
    const [late] = await link.tell(ask("lamp.local", "A", { class: TOP }));
    expect([early.to, late.to]).toEqual([{ address: STRANGER, port: 5353 }, undefined]);
  });

  test("answers a plain resolver with its ID and question", async () => {
    const { link } = await withLamp();
    const [reply] = await link.tell({ id: 77, ...ask("lamp.local", "A") }, 40_000);
    expect(reply).toMatchObject({ id: 77, to: { port: 40_000 }, questions: [{ name: "lamp.local." }] });
    expect(reply.answers).toMatchObject([{ class: 1, ttl: 10, data: "10.0.0.1" }]);
  });
});

describe("a lookup", () => {
  test("finds a host, and then needs no traffic while the answer lives", async () => {
    const { link } = await withLamp();
    const { mdns } = link.add("10.0.0.2");
    expect(await link.outcome(mdns.lookup("Lamp.Local"))).toEqual([
      { address: "10.0.0.1", family: 4, ttl: 120 },
    ]);
    link.sent = [];
    expect(await link.outcome(mdns.lookup("lamp.local."))).toEqual([
      { address: "10.0.0.1", family: 4, ttl: 110 },
    ]);
    expect(link.sent).toEqual([]);
  });

  test("asks at widening gaps, times out, and leaves no timer", async () => {
    const link = new FakeLink();
    const error = await link.outcome(link.add("10.0.0.2").mdns.lookup("nobody.local"));
    expect([error.code, link.sent.map(({ atMs }) => atMs), link.timers]).toEqual([
      "TIMED_OUT",
      [0, 1000, 3000],
      0,
    ]);
  });

  test("ignores an answer from another port", async () => {
    const link = new FakeLink();
    const found = link.add("10.0.0.2").mdns.lookup("a.local");
    await link.tell(respond(address("a.local", "10.0.0.66")), 5354);
    await link.tell(respond(address("a.local", "10.0.0.5")));
    expect(await found).toMatchObject([{ address: "10.0.0.5" }]);
  });

  test("ends with its signal, or when mDNS closes", async () => {
    const link = new FakeLink();
    const { mdns } = link.add("10.0.0.2");
    const stopper = new AbortController();
    const lookups = [mdns.lookup("a.local", { signal: stopper.signal }), mdns.lookup("b.local")];
    stopper.abort(new Error("enough"));
    mdns.close();
    const outcomes = await Promise.all(lookups.map((lookup) => lookup.catch(({ message }) => message)));
    expect([outcomes, link.timers]).toEqual([["enough", "mDNS is closed"], 0]);
  });
});

describe("a browser", () => {
  test("describes a service, and loses it a second after its goodbye", async () => {
    const { link, advertisement } = await withLamp();
    const found = [];
    const { mdns } = link.add("10.0.0.2");
    mdns.browse("_http._tcp", { onFound: (service) => found.push({ ...service, txt: [...service.txt] }) });
    const { told } = browse(mdns);
    await link.advance(500);
    const txt = [["path", "/lamp"]];
    expect(found).toEqual([
      { name: LAMP.name, host: "lamp.local.", port: 8080, addresses: ["10.0.0.1"], txt },
    ]);
    advertisement.close();
    await link.advance(990);
    expect(told.length).toBe(1);
    await link.advance(20);
    expect(told[1]).toBe("-Hall lamp v2.1");
  });

  test("keeps a service for hours, and loses it within two minutes of its silence", async () => {
    const { link, transport } = await withLamp();
    const { told, browser } = browse(link.add("10.0.0.2").mdns);
    await link.advance(3 * 3_600_000);
    expect(told).toEqual(["+Hall lamp v2.1 10.0.0.1:8080"]);
    transport.isCutOff = true;
    await link.advance(120_000);
    expect(told[1]).toBe("-Hall lamp v2.1");
    browser.close();
    await link.advance(1);
    expect(link.timers).toBe(0);
  });

  test("soon finds a service again after a short silence, and a lookup does so at once", async () => {
    const { link, transport } = await withLamp();
    const { mdns } = link.add("10.0.0.2");
    const { told } = browse(mdns);
    async function fallSilent() {
      await link.advance(1_800_000);
      transport.isCutOff = true;
      await link.advance(150_000);
      transport.isCutOff = false;
    }
    await fallSilent();
    await link.advance(300_000);
    expect(told.map((text) => text[0])).toEqual(["+", "-", "+"]);
    await fallSilent();
    expect(await link.outcome(mdns.lookup("lamp.local", { timeout: 100 }))).toMatchObject([
      { address: "10.0.0.1" },
    ]);
  });

  test("follows no more than its limit, and each message fits a frame", async () => {
    const link = new FakeLink();
    const many = link.add("10.0.0.1", { hostname: "many" }).mdns;
    const services = Array.from({ length: 40 }, (_, index) => ({
      ...LAMP,
      name: `${"n".repeat(60)}${index}`,
    }));
    await link.outcome(Promise.all(services.map((service) => many.advertise(service))));
    const all = browse(link.add("10.0.0.2", { maximumServices: 50 }).mdns);
    const some = browse(link.add("10.0.0.3").mdns);
    await link.advance(10_000);
    expect([all.told.length, some.told.length]).toEqual([40, 32]);
    expect(Math.max(...link.sent.map(({ size }) => size))).toBeLessThanOrEqual(1400);
  });
});

test.each([
  [{ type: "http" }, 'a type of service has the form "_http._tcp"'],
  [{ port: 65_536 }, "port"],
  [{ name: "n".repeat(64) }, "63"],
  [{ name: "" }, "empty"],
  [{ txt: { "a=b": "" } }, 'with no "="'],
  [{ txt: { a: "v".repeat(254) } }, "the length of a key with its value"],
  [{}, "is advertised already"],
])("refuses to advertise %j", async (change, cause) => {
  const { link, mdns } = await withLamp();
  expect((await link.outcome(mdns.advertise({ ...LAMP, ...change }))).message).toContain(cause);
});

describe("properties", () => {
  const holds = (property, numRuns = 300) => fc.assert(property, { seed: 5353, numRuns });

  test("a TXT record gives back its keys and values", () => {
    const keys = fc.string({ unit: fc.constantFrom(..."ab-_ 9"), minLength: 1, maxLength: 9 });
    const entry = fc.tuple(keys, fc.string({ unit: "binary", maxLength: 20 }));
    const texts = fc.array(entry, { maxLength: 8 }).map((entries) => Object.fromEntries(entries));
    const comesBack = (txt) => {
      expect([...decodeText(encodeText(txt))]).toEqual(Object.entries(txt));
    };
    holds(fc.property(texts, comesBack));
  });

  test("of any bytes as a TXT record, no key is empty or has a capital", () => {
    const bytes = fc.uint8Array({ max: 0x46, maxLength: 200 });
    holds(fc.property(bytes, (data) => [...decodeText(data).keys()].every((key) => /^[^A-Z=]+$/.test(key))));
  });

  test("after real messages with bytes changed, a host still has a name and answers", async () => {
    const answers = [
      { name: "_http._tcp.local", type: "PTR", ttl: 9, data: INSTANCE },
      { name: INSTANCE, type: "SRV", ttl: 9, data: { priority: 0, weight: 0, port: 1, target: "b.local" } },
      { name: INSTANCE, type: "TXT", ttl: 9, data: ["a=b"] },
      address("b.local", STRANGER, 9),
    ];
    const originals = [respond(...answers), { ...ask(INSTANCE, 255), authorities: answers }];
    const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
    const messages = fc.array(fc.tuple(fc.constantFrom(...originals), changes), {
      minLength: 10,
      maxLength: 10,
    });
    const survives = async (all) => {
      const { link, mdns } = await withLamp();
      browse(mdns);
      for (const [original, edits] of all) {
        const bytes = encodeMessage({ id: 0, ...original });
        for (const [place, value] of edits) bytes[place % bytes.length] = value;
        link.deliver(bytes);
        await link.advance(300);
      }
      expect(await link.outcome(mdns.lookup("lamp.local"))).toMatchObject([{ address: "10.0.0.1" }]);
    };
    await holds(fc.asyncProperty(messages, survives), 60);
  });
});
