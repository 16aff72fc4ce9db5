// The commands that leave the image as it is.

import { statSync, writeFileSync } from "node:fs";
import { HeapBlockDevice } from "@solder-os/blockdevice";
import type { KeyInfo } from "@solder-os/kvstore-port";
import type { Damage, StrandedRecord } from "../tdb/report.js";
import { TDBStore } from "../tdb/tdb-store.js";
import { agreed, type Candidate, distinct, findCandidates } from "./candidates.js";
import { parseImage, readFile } from "./image.js";
import { InputError } from "./input-error.js";
import { locate, type Place } from "./locate.js";
import type { Given } from "./options.js";
import * as output from "./output.js";

interface Reading {
  readonly place: Place;
  readonly candidates: readonly Candidate[];
  /** By the image's addresses. */
  readonly damage: readonly Damage[];
}

export function damageIn(place: Place, candidates: readonly Candidate[]): Damage[] {
  const damage = agreed(candidates, ({ report }) => report.damage);
  return damage.map((each) => ({ ...each, address: place.address + each.address }));
}

/** With sectors that are too large, an earlier generation's record passes for one. So every geometry must find it. */
function strandedIn(place: Place, candidates: readonly Candidate[]): StrandedRecord | undefined {
  const [first, ...others] = candidates.map(({ report }) => report.strandedRecord);
  if (first === undefined || others.includes(undefined)) return undefined;
  return { ...first, address: place.address + first.address };
}

export function warnOfStranded(place: Place, candidates: readonly Candidate[]): void {
  const stranded = strandedIn(place, candidates);
  if (stranded !== undefined) output.report(output.describeStranded(stranded));
}

function read(path: string, given: Given): Reading {
  const image = parseImage(readFile(path), path);
  const place = locate(image, given);
  const candidates = findCandidates(image, place, given);
  if (place.extent === "area" && place.head?.version !== 1) {
    output.report("only one area of the store was found: if the image is not whole, it may be out of date");
  }
  return { place, candidates, damage: damageIn(place, candidates) };
}

function open(candidate: Candidate): TDBStore {
  return new TDBStore(new HeapBlockDevice(candidate), { readOnly: true, salvage: true });
}

/** What is intact is still printed, but a damaged store may hide a newer value, so the command fails. */
function reportDamage({ place, candidates, damage }: Reading): number {
  warnOfStranded(place, candidates);
  for (const each of damage) output.report(output.describeDamage(each));
  return damage.length === 0 ? 0 : 1;
}

export function list(path: string, prefix: string, given: Given, isJson: boolean): number {
  const reading = read(path, given);
  const entries = agreed(reading.candidates, (candidate) => {
    const store = open(candidate);
    const keys = [...store.keys(prefix)].sort();
    return keys.map((key) => ({
      key,
      value: store.get(key) as Uint8Array,
      info: store.info(key) as KeyInfo,
    }));
  });
  // Unlike an assignment, `fromEntries` takes "__proto__" for a key like any other.
  if (isJson)
    output.printJson(Object.fromEntries(entries.map(({ key, value }) => [key, output.formatHex(value)])));
  else output.print(output.formatEntries(entries));
  return reportDamage(reading);
}

function save(value: Uint8Array, path: string, imagePath: string): void {
  const image = statSync(imagePath, { bigint: true });
  const target = statSync(path, { bigint: true, throwIfNoEntry: false });
  if (target?.dev === image.dev && target.ino === image.ino)
    throw new InputError("--out names the image itself");
  if (target?.isCharacterDevice()) throw new InputError(`--out takes a file, but "${path}" is a device`);
  writeFileSync(path, value);
}

export function get(
  path: string,
  key: string,
  given: Given,
  form: { hex?: boolean; json?: boolean; out?: string },
): number {
  const reading = read(path, given);
  const value = agreed(reading.candidates, (candidate) => open(candidate).get(key));
  const status = reportDamage(reading);
  if (value === undefined) throw new InputError(`there is no key "${key}"`);
  const text = form.hex ? undefined : output.asText(value);
  if (form.out !== undefined) save(value, form.out, path);
  else if (form.json) output.printJson({ [key]: output.formatHex(value) });
  else output.print(text?.replace(/\n$/, "").split("\n") ?? [output.formatHex(value)]);
  return status;
}

/** What differs between the geometries that fit is left out, or given as a list. */
function summarize({ place, candidates, damage }: Reading) {
  const reports = candidates.map(({ report }) => report);
  const only = <Value>(values: Value[]): Value | undefined =>
    distinct(values).length === 1 ? values[0] : undefined;
  const isWhole = place.extent === "known" || place.extent === "image";
  return {
    address: place.address,
    size: isWhole ? place.size : undefined,
    programSizes: distinct(candidates.map(({ programSize }) => programSize)),
    version: agreed(candidates, ({ report }) => report.version),
    keyCount: agreed(candidates, ({ report }) => report.keyCount),
    freeBytes: isWhole ? Math.min(...reports.map(({ freeBytes }) => freeBytes)) : undefined,
    tornTail: only(reports.map(({ tornTail }) => tornTail)),
    damage,
    strandedRecord: strandedIn(place, candidates),
  };
}

function verdicts({ tornTail, damage, strandedRecord }: ReturnType<typeof summarize>): string[] {
  const lines = damage.map((each) => `Damage: ${output.describeDamage(each)}.`);
  if (strandedRecord) return [...lines, `Possible damage: ${output.describeStranded(strandedRecord)}.`];
  return [
    ...(tornTail ? ["A write was cut short. It was never acknowledged, so nothing is lost."] : []),
    ...(lines.length === 0 ? ["No damage."] : lines),
  ];
}

export function check(path: string, given: Given, isJson: boolean): number {
  const summary = summarize(read(path, given));
  const { address, size, programSizes, version, keyCount, freeBytes, damage, strandedRecord } = summary;
  if (isJson) {
    output.printJson(summary);
  } else {
    output.print([
      `address       ${output.formatAddress(address)}`,
      `size          ${size ?? "unknown"}`,
      `program size  ${programSizes.join(" or ")}`,
      `version       ${version ?? "none: the flash is blank"}`,
      `keys          ${keyCount}`,
      `free bytes    ${freeBytes ?? "unknown"}`,
      ...verdicts(summary),
    ]);
  }
  return damage.length === 0 && strandedRecord === undefined ? 0 : 1;
}
