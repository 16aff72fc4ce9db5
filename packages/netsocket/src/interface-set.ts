import { quote } from "@solder-os/dns";
import { NetError } from "./error.js";
import type { NetworkInterface } from "./interface.js";

/** An app's interfaces, in its order of preference. */
export class InterfaceSet<Interface extends NetworkInterface = NetworkInterface> {
  readonly all: readonly Interface[];
  #chosen: Interface | undefined;

  constructor(interfaces: readonly Interface[]) {
    if (interfaces.length === 0) throw new NetError("PARAMETER", "a set needs at least one interface");
    this.all = [...interfaces];
    for (const each of interfaces) {
      if (this.get(each.name) !== each)
        throw new NetError("PARAMETER", `two interfaces are named ${quote(each.name)}`);
    }
  }

  /** The one that was chosen, or else the first with the best state, or else the first. */
  get default(): Interface {
    const { all } = this;
    return (
      this.#chosen ?? all.find(({ state }) => state === "global") ?? all.find(({ isUp }) => isUp) ?? all[0]
    );
  }

  /** With no name, the choice is automatic again. */
  setDefault(name?: string): void {
    this.#chosen = name === undefined ? undefined : this.get(name);
  }

  get(name: string): Interface {
    const found = this.all.find((each) => each.name === name);
    if (found !== undefined) return found;
    const names = this.all.map((each) => each.name).join(", ");
    throw new NetError("PARAMETER", `there is no interface ${quote(name)}, only ${names}`);
  }
}
