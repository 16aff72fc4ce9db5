import { type Machine, SimError } from "@solder-os/sim";
import type { PortModel } from "./gpio.js";

export const SUPPLY_VOLTS = 3.3;

/** Throws unless the pin leads to the converter. Returns a function that measures it, at 12 bits. */
export function probe(machine: Machine, ports: readonly PortModel[], pin: string | undefined): () => number {
  if (!pin) throw new SimError("that channel has no pin");
  const wire = machine.pin(pin);
  if (!ports[pin.charCodeAt(1) - 65].reachesConverter(Number(pin.slice(2))))
    throw new SimError(`${pin} is not in analog mode`);
  return () =>
    Math.max(
      0,
      Math.min(4095, Math.round((wire.volts(machine.time.nowNs, SUPPLY_VOLTS) / SUPPLY_VOLTS) * 4096)),
    );
}
