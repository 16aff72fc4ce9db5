import { assertElements, assertEqual, test } from "@solder-os/testing";
import type { KVStore } from "../kvstore.js";
import { assertCode, assertKeys, assertValue, type Check, pattern } from "./kvstore-assertions.js";

/**
 * Calls `body` once, with a function that opens the store on a new, empty medium, and on that same medium each time
 * after. The suite closes one store before it opens the next. It needs room for 16 keys and 1 KiB of values.
 */
export type KVStoreRig = (body: (open: () => KVStore) => void) => void;

function declareValues(check: (name: string, body: Check) => void): void {
  check("starts empty", (store) => {
    assertKeys(store, []);
    assertEqual(store.get("a") === undefined, true, "get gives undefined");
    assertEqual(store.info("a") === undefined, true, "info gives undefined");
    assertEqual(store.remove("a"), false, "remove");
    assertCode(() => store.getInto("a", new Uint8Array(1)), "ITEM_NOT_FOUND", "getInto");
  });

  check("keeps the last value of each key when it is opened again", (store, reopen) => {
    store.set("bytes", pattern(300));
    store.set("text", "a longer value than the next");
    store.set("text", "grüß €");
    store.set("empty", new Uint8Array(0));
    const reopened = reopen();
    assertValue(reopened, "bytes", pattern(300));
    assertValue(reopened, "text", "grüß €");
    assertValue(reopened, "empty", "");
    assertKeys(reopened, ["bytes", "text", "empty"]);
  });

  check("shares no bytes with its caller", (store) => {
    const given = pattern(40);
    store.set("a", given.subarray(3, 36), { confidential: true });
    assertElements(given, pattern(40), "the caller's bytes");
    given.fill(0);
    store.get("a")?.fill(0);
    assertValue(store, "a", pattern(40).subarray(3, 36));
  });

  check("reads part of a value", (store) => {
    for (const confidential of [false, true]) {
      const value = pattern(100);
      store.set("a", value, { confidential });
      assertElements(store.get("a", { offset: 17, length: 20 }) ?? [], value.subarray(17, 37), "middle");
      assertElements(store.get("a", { offset: 90, length: 20 }) ?? [], value.subarray(90), "end");
      assertElements(store.get("a", { length: 3 }) ?? [], value.subarray(0, 3), "start");
      assertEqual(store.get("a", { offset: 100 })?.length, 0, "length at the end");
      assertCode(() => store.get("a", { offset: 101 }), "INVALID_SIZE", "past the end");
    }
  });

  check("reads into a buffer, and leaves the rest of it", (store) => {
    store.set("a", pattern(10));
    const buffer = new Uint8Array(8).fill(0xee);
    assertEqual(store.getInto("a", buffer.subarray(1), 7), 3, "count from an offset");
    assertElements(buffer, [0xee, 49, 56, 63, 0xee, 0xee, 0xee, 0xee], "buffer");
    assertEqual(store.getInto("a", buffer), 8, "count for a short buffer");
    assertElements(buffer, pattern(8), "short buffer");
    assertCode(() => store.getInto("a", buffer, 11), "INVALID_SIZE", "past the end");
  });

  check("refuses a size or an offset that is no count of bytes", (store) => {
    store.set("a", "value");
    for (const bad of [-1, 0.5, Number.NaN]) {
      assertCode(() => store.get("a", { offset: bad }), "INVALID_ARGUMENT", "offset");
      assertCode(() => store.get("a", { length: bad }), "INVALID_ARGUMENT", "length");
      assertCode(
        () => store.getInto("a", new Uint8Array(1), bad),
        "INVALID_ARGUMENT",
        "offset into a buffer",
      );
      assertCode(() => store.writer("a", bad), "INVALID_ARGUMENT", "size");
    }
  });

  check("reports the size and the options", (store, reopen) => {
    for (let bits = 0; bits < 8; bits++) {
      const options = {
        writeOnce: (bits & 1) > 0,
        confidential: (bits & 2) > 0,
        replayProtected: (bits & 4) > 0,
      };
      store.set(`key${bits}`, pattern(bits), options);
    }
    const reopened = reopen();
    for (let bits = 0; bits < 8; bits++) {
      const info = reopened.info(`key${bits}`);
      const actual = [info?.size, info?.writeOnce, info?.confidential, info?.replayProtected];
      assertElements(actual, [bits, (bits & 1) > 0, (bits & 2) > 0, (bits & 4) > 0], `info of key${bits}`);
      assertValue(reopened, `key${bits}`, pattern(bits));
    }
  });

  check("takes new options for an unchanged value", (store) => {
    store.set("a", "same");
    store.set("a", "same", { writeOnce: true });
    assertEqual(store.info("a")?.writeOnce, true, "writeOnce");
  });

  check("removes a key for good", (store, reopen) => {
    store.set("a", "1", { replayProtected: true });
    store.set("b", "2");
    assertEqual(store.remove("a"), true, "remove");
    assertEqual(store.remove("a"), false, "second remove");
    const reopened = reopen();
    assertKeys(reopened, ["b"]);
    reopened.set("a", "3");
    assertValue(reopened, "a", "3");
  });

  check("lets only a reset change a write-once key", (store, reopen) => {
    store.set("once", "1", { writeOnce: true });
    store.set("other", "2");
    const reopened = reopen();
    assertCode(() => reopened.set("once", "2"), "WRITE_PROTECTED", "set");
    assertCode(() => reopened.set("once", "1", { writeOnce: true }), "WRITE_PROTECTED", "set to the same");
    assertCode(() => reopened.writer("once", 1), "WRITE_PROTECTED", "writer");
    assertCode(() => reopened.remove("once"), "WRITE_PROTECTED", "remove");
    assertValue(reopened, "once", "1");
    reopened.reset();
    assertKeys(reopened, []);
    reopened.set("once", "3");
    const afterReset = reopen();
    assertKeys(afterReset, ["once"]);
    assertValue(afterReset, "once", "3");
  });
}

function declareKeys(check: (name: string, body: Check) => void): void {
  check("keeps apart keys that a file system or a hash would not", (store, reopen) => {
    // The last two have the same CRC-32.
    const keys = [
      "key",
      "KEY",
      ".",
      "..",
      "nul",
      "a.",
      "%41",
      "\u00e9",
      "e\u0301",
      "\ufeffa",
      "plumless",
      "buckeroo",
    ];
    for (const key of keys) store.set(key, key);
    const reopened = reopen();
    for (const key of keys) assertValue(reopened, key, key);
    assertKeys(reopened, keys);
  });

  check("takes keys of 127 bytes", (store, reopen) => {
    const keys = ["k".repeat(127), `${"\u{1f511}".repeat(31)}abc`];
    for (const key of keys) store.set(key, "value");
    const reopened = reopen();
    for (const key of keys) assertValue(reopened, key, "value");
    assertKeys(reopened, keys);
  });

  check("refuses an invalid key in every call", (store) => {
    const keys = ["", "TDBS", "k".repeat(128), "\u00e9".repeat(64), "a\ud800"];
    for (const character of '\0 */?:;"|<>\\') keys.push(`a${character}b`);
    for (const key of keys) {
      assertCode(() => store.set(key, "value"), "INVALID_ARGUMENT", `set of "${key}"`);
      assertCode(() => store.writer(key, 1), "INVALID_ARGUMENT", `writer of "${key}"`);
      assertCode(() => store.get(key), "INVALID_ARGUMENT", `get of "${key}"`);
      assertCode(() => store.getInto(key, new Uint8Array(1)), "INVALID_ARGUMENT", `getInto of "${key}"`);
      assertCode(() => store.info(key), "INVALID_ARGUMENT", `info of "${key}"`);
      assertCode(() => store.remove(key), "INVALID_ARGUMENT", `remove of "${key}"`);
    }
    assertKeys(store, []);
  });

  check("lists the keys that have a prefix", (store) => {
    for (const key of ["wifi", "wifi.ssid", "WIFI.key", "my.wifi"]) store.set(key, "value");
    assertKeys(store, ["wifi", "wifi.ssid"], "wifi");
    assertKeys(store, [], "wifi.ssid2");
    assertKeys(store, ["wifi", "wifi.ssid", "WIFI.key", "my.wifi"], "");
  });

  check("lists a key that stays exactly once, while others change", (store) => {
    const staying = ["stay0", "stay1", "stay2", "stay3", "stay4"];
    for (let index = 0; index < staying.length; index++) {
      store.set(staying[index], "old");
      store.set(`go${index}`, "old");
    }
    const listed: string[] = [];
    for (const key of store.keys()) {
      if (!key.startsWith("stay")) continue;
      store.remove(`go${listed.length}`);
      store.set(`new${listed.length}`, "new");
      for (const other of staying) store.set(other, pattern(20, listed.length));
      listed.push(key);
    }
    assertElements(listed.sort(), staying, "keys that stayed");
  });
}

function declareWriters(check: (name: string, body: Check) => void): void {
  check("sets a value in parts of any size, and shows the old one until the commit", (store, reopen) => {
    const value = pattern(300);
    store.set("a", "old");
    const writer = store.writer("a", value.length, { confidential: true });
    let done = 0;
    for (const count of [1, 0, 15, 17, 130, 137]) {
      const part = value.slice(done, done + count);
      writer.write(part);
      part.fill(0);
      done += count;
      assertValue(store, "a", "old");
    }
    assertKeys(store, ["a"]);
    writer.commit();
    writer.close();
    const reopened = reopen();
    assertValue(reopened, "a", value);
    assertEqual(reopened.info("a")?.confidential, true, "confidential");
  });

  check("holds a writer to its declared size", (store) => {
    const writer = store.writer("a", 4);
    assertCode(() => writer.write(pattern(5)), "INVALID_SIZE", "too much");
    writer.write(pattern(4));
    writer.commit();
    assertCode(() => writer.commit(), "NOT_READY", "second commit");

    const short = store.writer("a", 4);
    short.write(pattern(3, 1));
    assertCode(() => short.commit(), "INVALID_SIZE", "too little");
    assertCode(() => short.write(pattern(1)), "NOT_READY", "write after that");
    assertValue(store, "a", pattern(4));
    store.set("a", "free again");
  });

  check("refuses other changes while a writer is open, and forgets what it gave up", (store, reopen) => {
    store.set("a", "old");
    const writer = store.writer("a", 200);
    writer.write(pattern(200));
    assertCode(() => store.set("b", "value"), "NOT_READY", "set");
    assertCode(() => store.writer("b", 1), "NOT_READY", "writer");
    assertCode(() => store.remove("a"), "NOT_READY", "remove");
    assertCode(() => store.reset(), "NOT_READY", "reset");
    writer[Symbol.dispose]();
    store.set("b", "value");
    const reopened = reopen();
    assertValue(reopened, "a", "old");
    assertValue(reopened, "b", "value");
  });

  check("gives up an open writer when it is closed, and refuses every later call", (store, reopen) => {
    const writer = store.writer("a", 100);
    writer.write(pattern(100));
    store[Symbol.dispose]();
    assertCode(() => writer.commit(), "NOT_READY", "commit");
    assertCode(() => store.set("a", "value"), "NOT_READY", "set");
    assertCode(() => store.writer("a", 1), "NOT_READY", "writer");
    assertCode(() => store.get("a"), "NOT_READY", "get");
    assertCode(() => store.getInto("a", new Uint8Array(1)), "NOT_READY", "getInto");
    assertCode(() => store.info("a"), "NOT_READY", "info");
    assertCode(() => store.remove("a"), "NOT_READY", "remove");
    assertCode(() => [...store.keys()], "NOT_READY", "keys");
    assertCode(() => store.reset(), "NOT_READY", "reset");
    assertKeys(reopen(), []);
  });
}

export function kvStoreSuite(name: string, rig: KVStoreRig): void {
  function check(behaviour: string, body: Check): void {
    test(`${name}: ${behaviour}`, () =>
      rig((open) => {
        let store = open();
        try {
          body(store, () => {
            store.close();
            store = open();
            return store;
          });
        } finally {
          store.close();
        }
      }));
  }
  declareValues(check);
  declareKeys(check);
  declareWriters(check);
}
