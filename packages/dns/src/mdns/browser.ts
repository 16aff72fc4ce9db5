import { RecordType } from "../constants.js";
import { formatIp } from "../ip.js";
import { canonicalName, splitName } from "../names.js";
import { type Resource, targetOf } from "./packet.js";
import type { Interest, Querier } from "./querier.js";
import { decodeText, type Service } from "./service.js";

export interface BrowseListener {
  /** A service has appeared, or has changed. */
  onFound(service: Service): void;
  /** It has said goodbye, or has stopped answering. */
  onLost?(service: Service): void;
}

/** One service: what is watched of it, and what the listener was last told. */
class Instance {
  readonly #querier: Querier;
  readonly #name: string;
  readonly #place: Interest;
  readonly #text: Interest;
  #host: Interest[] = [];
  told: Service | undefined = undefined;
  #toldOf = "";

  constructor(querier: Querier, name: string) {
    this.#querier = querier;
    this.#name = name;
    this.#place = querier.watch(name, RecordType.SRV);
    this.#text = querier.watch(name, RecordType.TXT);
  }

  /** Gives whether `told` has changed. */
  update(): boolean {
    const place = this.#place.resources.at(-1);
    const text = this.#text.resources.at(-1);
    const addresses = place === undefined ? [] : this.#addressesOf(targetOf(place));
    const isWhole = place !== undefined && text !== undefined && addresses.length > 0;
    const summary = isWhole
      ? `${place.data.join()};${text.data.join()};${addresses.slice().sort().join()}`
      : "";
    if (summary === this.#toldOf) return false;
    this.#toldOf = summary;
    this.told = isWhole ? this.#describe(place, text, addresses) : undefined;
    return true;
  }

  close(): void {
    for (const interest of [this.#place, this.#text, ...this.#host]) this.#querier.unwatch(interest);
  }

  #addressesOf(host: string): string[] {
    if (this.#host[0]?.question.key !== canonicalName(host)) {
      for (const interest of this.#host) this.#querier.unwatch(interest);
      this.#host = [RecordType.A, RecordType.AAAA].map((type) => this.#querier.watch(host, type));
    }
    return this.#host.flatMap(({ resources }) => resources.map(({ data }) => formatIp(data)));
  }

  #describe(place: Resource, text: Resource, addresses: string[]): Service {
    return {
      name: new TextDecoder("utf-8", { ignoreBOM: true }).decode(splitName(this.#name)[0]),
      host: targetOf(place),
      port: (place.data[4] << 8) | place.data[5],
      addresses,
      txt: decodeText(text.data),
    };
  }
}

/** Follows the services of one type. */
export class Browser {
  readonly #querier: Querier;
  readonly #list: Interest;
  readonly #listener: BrowseListener;
  readonly #instances = new Map<string, Instance>();
  #isClosed = false;

  constructor(querier: Querier, typeName: string, listener: BrowseListener) {
    this.#querier = querier;
    this.#list = querier.watch(typeName, RecordType.PTR);
    this.#listener = listener;
  }

  update(): void {
    if (this.#isClosed) return;
    const names = this.#list.resources.map(targetOf).filter((name) => name !== ".");
    const keys = names.map(canonicalName);
    for (const [key, instance] of this.#instances) {
      if (keys.includes(key)) continue;
      this.#instances.delete(key);
      instance.close();
      this.#tell(instance.told, undefined);
    }
    for (const [index, key] of keys.entries()) {
      const instance = this.#instances.get(key) ?? new Instance(this.#querier, names[index]);
      this.#instances.set(key, instance);
      const before = instance.told;
      if (instance.update()) this.#tell(before, instance.told);
    }
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const instance of this.#instances.values()) instance.close();
    this.#querier.unwatch(this.#list);
  }

  /** From a microtask, so that a listener that throws, or closes the browser, harms nothing. */
  #tell(before: Service | undefined, now: Service | undefined): void {
    queueMicrotask(() => {
      if (this.#isClosed) return;
      if (now !== undefined) this.#listener.onFound(now);
      else if (before !== undefined) this.#listener.onLost?.(before);
    });
  }
}
