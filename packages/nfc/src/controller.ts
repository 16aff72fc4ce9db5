import type { ControllerDriver, RfProtocol } from "@solder-os/nfc-port";
import { checked, driverError, NfcError, report } from "./error.js";
import { IsoDepTarget } from "./iso-dep/target.js";
import type { Iso7816Application } from "./iso7816/apdu.js";
import { Card } from "./iso7816/card.js";

/** The initiator said goodbye, its field went, or this end dropped it. */
export type DisconnectReason = "deselected" | "lost" | "dropped";

/** A phone or a reader, for as long as it is in touch. */
export interface RemoteInitiator {
  readonly protocol: RfProtocol;
  readonly isConnected: boolean;
  /** Stops answering it. It may select the tag again. */
  disconnect(): void;
}

export interface NfcControllerOptions {
  readonly applications?: readonly Iso7816Application[];
  readonly onConnect?: (initiator: RemoteInitiator) => void;
  readonly onDisconnect?: (initiator: RemoteInitiator, reason: DisconnectReason) => void;
  /** Gets what a callback or an application throws, and a failure of the chip, which also ends discovery. */
  readonly onError?: (error: unknown) => void;
}

/** Makes a chip act as a contactless card, on which a phone can select applications such as a `Type4Tag`. */
export class NfcController {
  /** What both the chip and this package can do. */
  readonly supportedProtocols: readonly RfProtocol[];
  readonly #driver: ControllerDriver;
  readonly #options: NfcControllerOptions;
  readonly #card = new Card((error) => report(error, this.#options.onError));
  readonly #link: IsoDepTarget;
  #isDiscovering = false;
  #initiator: (RemoteInitiator & { isConnected: boolean }) | undefined;

  constructor(driver: ControllerDriver, options: NfcControllerOptions = {}) {
    this.#driver = driver;
    this.#options = options;
    this.supportedProtocols = driver.protocols.filter((protocol) => protocol === "iso-dep");
    this.#link = new IsoDepTarget(driver.maximumFrameSize, {
      onActivated: () => this.#connect(),
      onCommand: (apdu) => this.#card.process(apdu),
      onHalt: () => this.#halt("deselected"),
    });
    for (const application of options.applications ?? []) this.addApplication(application);
  }

  get isDiscovering(): boolean {
    return this.#isDiscovering;
  }

  get initiator(): RemoteInitiator | undefined {
    return this.#initiator;
  }

  addApplication(application: Iso7816Application): void {
    this.#card.add(application);
  }

  /** Waits for initiators, one after another, until it is cancelled. By default it takes every protocol. */
  startDiscovery(options: { readonly protocols?: readonly RfProtocol[] } = {}): void {
    const { protocols = this.supportedProtocols } = options;
    const missing = protocols.find((protocol) => !this.supportedProtocols.includes(protocol));
    if (missing !== undefined || protocols.length === 0) {
      const supported = this.supportedProtocols.join(", ") || "none";
      throw new NfcError(
        "UNSUPPORTED",
        `cannot discover with ${missing ?? "no protocol"}: supported are ${supported}`,
      );
    }
    const status = this.#driver.start({
      onSelected: () => {
        this.#disconnect("lost");
        this.#link.reset();
      },
      onFrame: (frame) => this.#link.receive(frame),
      onLost: () => this.#disconnect("lost"),
      onFailure: (failure) => {
        this.#isDiscovering = false;
        this.#disconnect("lost");
        report(driverError("go on with discovery", failure), this.#options.onError);
      },
    });
    checked("start discovery", status);
    this.#isDiscovering = true;
  }

  /** Also drops an initiator that is connected. */
  cancelDiscovery(): void {
    if (!this.#isDiscovering) return;
    this.#isDiscovering = false;
    this.#driver.stop();
    this.#disconnect("dropped");
  }

  close(): void {
    this.cancelDiscovery();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #connect(): void {
    const initiator = {
      protocol: "iso-dep" as const,
      isConnected: true,
      disconnect: (): void => {
        if (initiator.isConnected) this.#halt("dropped");
      },
    };
    this.#initiator = initiator;
    this.#notify(() => this.#options.onConnect?.(initiator));
  }

  #halt(reason: DisconnectReason): void {
    this.#driver.halt();
    this.#disconnect(reason);
  }

  #disconnect(reason: DisconnectReason): void {
    const initiator = this.#initiator;
    if (initiator === undefined) return;
    this.#initiator = undefined;
    initiator.isConnected = false;
    this.#card.deselect();
    this.#notify(() => this.#options.onDisconnect?.(initiator, reason));
  }

  #notify(callback: () => void): void {
    try {
      callback();
    } catch (error) {
      report(error, this.#options.onError);
    }
  }
}
