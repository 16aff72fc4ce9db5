import { once } from "node:events";
import type { Socket } from "node:net";
import { checkServerIdentity, connect } from "node:tls";
import { type Commands, need, Refusal, type Terminal } from "./command.js";

interface Settings {
  mode: number;
  identitySlot: number;
  rootSlot: number;
  commonName: string;
  serverName: string;
  protocols: string[];
}

const SHOW_CERTIFICATE = 1;
const VERIFY_SERVER = 2;

/** The module's TLS, done by Node's. It checks only what it was told to: with no common name, any name passes. */
export class TlsClient {
  readonly commands: Commands;
  readonly #flash: Map<string, string>;
  readonly #checksDates: boolean;
  readonly #links: Settings[] = Array.from({ length: 5 }, () => ({
    mode: 0,
    identitySlot: 0,
    rootSlot: 0,
    commonName: "",
    serverName: "",
    protocols: [],
  }));
  /** It starts in 1970. */
  #clockOffsetMs = -Date.now();

  constructor(terminal: Terminal, flash: Map<string, string>, isEsp32: boolean) {
    this.#flash = flash;
    this.#checksDates = isEsp32;
    const storage: Commands = {
      "+SYSMFG?": () =>
        terminal.print('+SYSMFG:"client_cert"\r\n+SYSMFG:"client_key"\r\n+SYSMFG:"client_ca"\r\n'),
      "+SYSMFG=": async (fields) => {
        fields.integer(2, 2);
        const [namespace, key] = [fields.text(15), fields.text(15)];
        fields.integer(8, 8);
        need(key.startsWith(`${namespace}.`), "the key is not of that namespace");
        flash.set(key, String(await terminal.prompt(fields.integer(1, 0xffff))));
      },
    };
    this.commands = {
      ...(isEsp32 ? storage : {}),
      "+SYSTIMESTAMP=": (fields) => {
        this.#clockOffsetMs = fields.integer(0, 0xffff_ffff) * 1000 - Date.now();
      },
      "+CIPSSLCCONF=": (fields) => {
        const link = this.#links[fields.integer(0, 4)];
        link.mode = fields.integer(0, 3);
        link.identitySlot = fields.integer(0, 1, 0);
        link.rootSlot = fields.integer(0, 1, 0);
      },
      "+CIPSSLCCN=": (fields) => {
        this.#links[fields.integer(0, 4)].commonName = fields.text(64);
      },
      "+CIPSSLCSNI=": (fields) => {
        this.#links[fields.integer(0, 4)].serverName = fields.text(64);
      },
      "+CIPSSLCALPN=": (fields) => {
        const link = this.#links[fields.integer(0, 4)];
        link.protocols = Array.from({ length: fields.integer(0, 5) }, () => fields.text(255));
      },
    };
  }

  async secure(id: number, socket: Socket, signal: AbortSignal): Promise<Socket> {
    const { mode, identitySlot, rootSlot, commonName, serverName, protocols } = this.#links[id];
    const verifies = (mode & VERIFY_SERVER) !== 0;
    const identity = (name: string): string | undefined =>
      mode & SHOW_CERTIFICATE ? this.#load(`${name}.${identitySlot}`) : undefined;
    const secured = connect({
      socket,
      servername: serverName,
      ALPNProtocols: protocols,
      ca: verifies ? this.#load(`client_ca.${rootSlot}`) : undefined,
      cert: identity("client_cert"),
      key: identity("client_key"),
      rejectUnauthorized: verifies,
      checkServerIdentity: (_host, certificate) => {
        const now = Date.now() + this.#clockOffsetMs;
        const isCurrent =
          now >= Date.parse(certificate.valid_from) && now <= Date.parse(certificate.valid_to);
        if (this.#checksDates && !isCurrent)
          return new Error("the certificate is not valid at the module's time");
        return commonName === "" ? undefined : checkServerIdentity(commonName, certificate);
      },
    });
    secured.on("error", () => secured.destroy());
    await once(secured, "secureConnect", { signal });
    return secured;
  }

  #load(key: string): string {
    const pem = this.#flash.get(key);
    if (pem === undefined) throw new Refusal();
    return pem;
  }
}
