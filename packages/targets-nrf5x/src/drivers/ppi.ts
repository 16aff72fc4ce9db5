import type { Bus } from "@solder-os/hal";
import { BASE, PPI } from "../registers/common.js";

/** Makes an event trigger a task, with no code run. Both are bus addresses. */
export function connectPpi(bus: Bus, channel: number, event: number, task: number): void {
  bus.write32(BASE.PPI + PPI.CH0_EEP + channel * 8, event);
  bus.write32(BASE.PPI + PPI.CH0_TEP + channel * 8, task);
  bus.write32(BASE.PPI + PPI.CHENSET, 1 << channel);
}

export function disconnectPpi(bus: Bus, channel: number): void {
  bus.write32(BASE.PPI + PPI.CHENCLR, 1 << channel);
}
