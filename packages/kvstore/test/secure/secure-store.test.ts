import { NorFlash } from "@solder-os/blockdevice/sim";
import { describe, expect, it } from "vitest";
import { DeviceKey, SecureStore, TDBStore } from "../../src/index.js";
import { contents, failure, hex, pattern, text } from "../tdb/rig.js";
import { newSecure, openSecure, ROOT, seededFill } from "./rig.js";

const PROTECTED = { confidential: true, replayProtected: true };

describe("a changed external store", () => {
  it.each([{}, PROTECTED])("fails at every altered byte, and hands nothing over, with %o", (options) => {
    const { secure, external } = newSecure();
    secure.set("key", pattern(40), options);
    const sealed = external.get("key");
    const variants = [...sealed.keys()].flatMap((at) => [
      sealed.with(at, sealed[at] ^ 1),
      sealed.slice(0, at),
    ]);
    for (const variant of [...variants, Uint8Array.of(...sealed, 0)]) {
      external.set("key", variant);
      const buffer = new Uint8Array(8).fill(0xee);
      expect(failure(() => secure.getInto("key", buffer))).toMatch(/^(RBP_)?AUTHENTICATION_FAILED: "key"/);
      expect(buffer).toEqual(new Uint8Array(8).fill(0xee));
      expect(failure(() => secure.info("key"))).toMatch("AUTHENTICATION_FAILED");
    }
  });

  it("refuses a value from another key or another device", () => {
    const { secure, external } = newSecure();
    const other = newSecure({ root: pattern(16, 9) });
    secure.set("a", "value");
    other.secure.set("a", "value");
    external.set("b", external.get("a"));
    external.set("a", other.external.get("a"));
    for (const key of ["a", "b"]) expect(failure(() => secure.get(key))).toMatch(/^AUTHENTICATION_FAILED/);
  });

  it("notices an older value, an unprotected one, a removal, and a removed value put back", () => {
    const { secure, external } = newSecure();
    secure.set("key", "unprotected");
    const unprotected = external.get("key");
    secure.set("key", "old", PROTECTED);
    const old = external.get("key");
    secure.set("key", "new", PROTECTED);
    const attacks = [
      () => external.set("key", old),
      () => external.set("key", unprotected),
      () => external.remove("key"),
      () => secure.remove("key") && external.set("key", old),
    ];
    for (const attack of attacks) {
      attack();
      expect(failure(() => secure.get("key"))).toMatch(/^RBP_AUTHENTICATION_FAILED/);
    }
  });

  it("lets a key that fails be set or removed, unless it is write-once", () => {
    const { secure, external, internal } = newSecure();
    for (const key of ["set", "removed"]) secure.set(key, "value", PROTECTED);
    secure.set("once", "value", { writeOnce: true });
    external.reset();
    secure.set("set", "again", PROTECTED);
    expect(text(secure.get("set"))).toBe("again");
    expect(secure.remove("removed")).toBe(true);
    expect(failure(() => secure.set("once", "again"))).toMatch(/^WRITE_PROTECTED/);
    expect(failure(() => secure.remove("once"))).toMatch(/^WRITE_PROTECTED/);
    expect([...internal.keys()].sort()).toEqual(["once", "set"]);
  });

  it.each(["old", "new"])("after a cut, refuses the other value once the %s one was read", (seen) => {
    const { secure, external, externalFlash, internalFlash } = newSecure();
    secure.set("key", "old", PROTECTED);
    const sealed = { old: external.get("key") };
    let loose: NorFlash | undefined;
    externalFlash.onPowerCuts(() => {
      loose = internalFlash.copy();
    });
    secure.set("key", "new", PROTECTED);
    externalFlash.onPowerCuts(undefined);
    sealed.new = external.get("key");

    const readOnly = openSecure(externalFlash, loose, { readOnly: true });
    expect(text(readOnly.secure.get("key"))).toBe("new");
    const after = openSecure(externalFlash, loose);
    after.external.set("key", sealed[seen]);
    expect(text(after.secure.get("key"))).toBe(seen);
    after.external.set("key", sealed[seen === "old" ? "new" : "old"]);
    expect(failure(() => after.secure.get("key"))).toMatch(/^RBP_AUTHENTICATION_FAILED/);
  });
});

describe("SecureStore", () => {
  it("never puts a confidential value on the flash, and gives each its own nonce", () => {
    const { secure, external, externalFlash, internalFlash } = newSecure();
    secure.set("key", "a secret value", PROTECTED);
    const first = external.get("key");
    secure.set("key", "a secret valuE", PROTECTED);
    expect(external.get("key").slice(12, 20)).not.toEqual(first.slice(12, 20));
    expect(Buffer.concat([externalFlash.bytes, internalFlash.bytes]).includes("secret")).toBe(false);
  });

  it.each([true, false])("keeps a key replay-protected (rollback store: %s)", (pins) => {
    const { secure } = newSecure({ pins });
    secure.set("key", "value", PROTECTED);
    expect(failure(() => secure.set("key", "other"))).toMatch(/^INVALID_ARGUMENT: "key" is replay-protected/);
    expect(text(secure.get("key"))).toBe("value");
  });

  it("writes nothing for an unchanged value", () => {
    const { secure, externalFlash, internalFlash } = newSecure();
    secure.set("key", "value", PROTECTED);
    const before = externalFlash.operations + internalFlash.operations;
    secure.set("key", "value", PROTECTED);
    expect(externalFlash.operations + internalFlash.operations).toBe(before);
    secure.set("key", "val", PROTECTED);
    expect(text(secure.get("key"))).toBe("val");
  });

  it("can remove a key and reset when the rollback store is full", () => {
    const { secure, internal } = newSecure();
    let count = 0;
    while (failure(() => secure.set(`key${count}`, "value", PROTECTED)) === "no error") count++;
    expect(failure(() => secure.set(`key${count}`, "value", PROTECTED))).toMatch(/^MEDIA_FULL/);
    expect([...secure.keys()]).toHaveLength(count);
    expect(secure.remove("key0")).toBe(true);
    secure.set("key0", "again", PROTECTED);
    secure.reset();
    expect([contents(secure), contents(internal)]).toEqual([{}, {}]);
    expect(internal.getReservedData()).toEqual(ROOT);
  });

  it("leaves no pin for a value that did not fit", () => {
    const { secure, internal } = newSecure();
    expect(failure(() => secure.set("key", new Uint8Array(9000), PROTECTED))).toMatch(/^MEDIA_FULL/);
    expect(contents(internal)).toEqual({});
  });

  it("refuses randomness that is not there, and one store in both roles", () => {
    const { secure, internal } = newSecure({ random: () => pattern(8) });
    expect(failure(() => secure.set("key", "value", PROTECTED))).toMatch(/^FAILED_OPERATION: the source/);
    const options = { store: internal, rollbackStore: internal, deviceKey: new DeviceKey(internal) };
    expect(failure(() => new SecureStore(options))).toMatch(/^INVALID_ARGUMENT/);
  });
});

describe("DeviceKey", () => {
  const blank = () => new NorFlash({ size: 2048, eraseSize: 1024 });

  it("needs a root of trust, and says so", () => {
    const { secure } = openSecure(blank(), blank());
    expect(failure(() => secure.set("key", "value"))).toMatch(/^FAILED_OPERATION: the device has no root/);
  });

  it("takes one root, of 16 or 32 bytes, and keeps it", () => {
    const flash = blank();
    const deviceKey = new DeviceKey(new TDBStore(flash));
    expect(deviceKey.hasRootOfTrust()).toBe(false);
    expect(failure(() => deviceKey.injectRootOfTrust(pattern(24)))).toMatch(/^INVALID_SIZE/);
    deviceKey.generateRootOfTrust(seededFill(), 32);
    expect(failure(() => deviceKey.injectRootOfTrust(ROOT))).toMatch(/^WRITE_PROTECTED/);
    expect(failure(() => deviceKey.derive("salt", 24))).toMatch(/^INVALID_SIZE/);
    expect(new TDBStore(flash).getReservedData()).toHaveLength(32);
    expect(hex(new DeviceKey(new TDBStore(flash)).derive("salt"))).toBe(hex(deviceKey.derive("salt")));
  });
});
