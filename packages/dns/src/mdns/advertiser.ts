import type { MdnsPeer } from "@solder-os/dns-port";
import { badArgument, quote } from "../error.js";
import { Claim } from "./claim.js";
import type { Link } from "./link.js";
import type { Packet, Resource } from "./packet.js";
import { hostResources, serviceResources } from "./resources.js";
import { Responder } from "./responder.js";
import { encodeText, type ServiceInit, serviceTypeName } from "./service.js";

/** This host's name and services. The services probe once the host has its name, since their records hold it. */
export class Advertiser {
  readonly host: Claim;
  readonly #link: Link;
  readonly #responder: Responder;
  readonly #onWon: () => void;
  #services: Claim[] = [];

  constructor(link: Link, hostname: string, onWon: () => void) {
    if (typeof hostname !== "string" || hostname.includes("."))
      throw badArgument(`hostname is one label, with no ".local", but is ${quote(hostname)}`);
    this.#link = link;
    this.#onWon = onWon;
    this.#responder = new Responder(link, () => this.#published());
    this.host = new Claim(link, {
      label: hostname,
      parent: "local.",
      suffix: (attempt) => `-${attempt}`,
      resourcesFor: (name) => hostResources(name, link.transport.addresses),
      announce: (resources) => this.#responder.announce(resources),
      onWon: () => {
        for (const service of this.#services) service.restart();
        onWon();
      },
    });
    this.restart();
  }

  add({ name, type, port, txt = {} }: ServiceInit): Claim {
    const typeName = serviceTypeName(type);
    const text = encodeText(txt);
    if (typeof name !== "string") throw badArgument("a service's name must be a string");
    const resourcesFor = (whole: string): Resource[] =>
      serviceResources(whole, { typeName, host: this.host.name, port, text });
    const service = new Claim(this.#link, {
      label: name,
      parent: typeName,
      suffix: (attempt) => ` (${attempt})`,
      resourcesFor,
      announce: (resources) => this.#responder.announce(resources),
      onWon: this.#onWon,
    });
    // What cannot be published is refused now.
    resourcesFor(service.name);
    if (this.#services.some((other) => other.name === service.name))
      throw badArgument(`the service ${quote(name)} is advertised already`);
    this.#services.push(service);
    if (this.host.isWon) service.restart();
    return service;
  }

  remove(service: Claim): void {
    const { isWon, resources } = service;
    this.#services = this.#services.filter((other) => other !== service);
    service.stop();
    if (isWon) this.#responder.withdraw(resources);
  }

  /** For a link that has come back, or has other addresses. */
  restart(): void {
    for (const claim of this.#claims()) claim.stop();
    if (this.#link.transport.addresses.length > 0) this.host.restart();
  }

  hearResponse(resources: readonly Resource[]): void {
    for (const claim of this.#claims()) claim.hearResponse(resources);
    if (!this.host.isWon) for (const service of this.#services) service.stop();
  }

  hearQuery(query: Packet, isTruncated: boolean, from: MdnsPeer): void {
    for (const claim of this.#claims()) claim.hearProbe(query.authorities);
    this.#responder.answer(query, isTruncated, from);
  }

  close(): void {
    const published = this.#published();
    for (const claim of this.#claims()) claim.stop();
    this.#responder.withdraw(published);
    this.#responder.stop();
  }

  #claims(): Claim[] {
    return [this.host, ...this.#services];
  }

  #published(): Resource[] {
    return this.#claims().flatMap(({ isWon, resources }) => (isWon ? resources : []));
  }
}
