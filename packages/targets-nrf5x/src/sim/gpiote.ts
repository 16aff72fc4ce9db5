import { SimError } from "@solder-os/sim";
import { BASE, GPIOTE, GPIOTE_CONFIG, PPI } from "../registers/common.js";
import { GPIOTE_CONFIG as NRF52840_CONFIG } from "../registers/nrf52840.js";
import type { ChipModel } from "./chip.js";
import { bitsOf, INTERRUPT_ENABLES, PeripheralModel, repeated } from "./peripheral.js";

export function addGpiote(chip: ChipModel): void {
  const count = chip.spec.chip.gpioteChannels;
  const gpiote = new PeripheralModel(chip, "GPIOTE", BASE.GPIOTE, [
    INTERRUPT_ENABLES,
    repeated("TASKS_OUT", GPIOTE.TASKS_OUT0, count),
    repeated("EVENTS_IN", GPIOTE.EVENTS_IN0, count),
    repeated("CONFIG", GPIOTE.CONFIG0, count),
  ]);
  const pinBits = GPIOTE_CONFIG.PSEL | (chip.spec.pins.count > 32 ? NRF52840_CONFIG.PORT : 0);
  const listening = chip.pinEventChannels;
  chip.addLoad("pin interrupts", chip.currents.pinEvents, () => listening.size > 0);
  if (!chip.isNrf52) chip.keepFastClock(() => listening.size > 0);
  for (let channel = 0; channel < count; channel++) {
    const config = GPIOTE.CONFIG0 + channel * 4;
    let stopListening: (() => void) | undefined;
    const output = chip.gpio.signal(`GPIOTE output ${channel}`, "nothing");
    const acts = (rising: boolean): boolean =>
      gpiote.has(config, rising ? GPIOTE_CONFIG.POLARITY_LoToHi : GPIOTE_CONFIG.POLARITY_HiToLo);
    gpiote.limit(config, bitsOf(GPIOTE_CONFIG) | pinBits);
    gpiote.onWrite(config, (value) => {
      const mode = value & GPIOTE_CONFIG.MODE;
      const pin = (value & pinBits) >> 8;
      stopListening?.();
      stopListening = undefined;
      listening.delete(channel);
      output.detach();
      output.drive((value & GPIOTE_CONFIG.OUTINIT_High) !== 0);
      if (mode === GPIOTE_CONFIG.MODE_Task) output.attach(pin);
      if (mode !== GPIOTE_CONFIG.MODE_Event) return;
      // An input only listens, so another peripheral may have the same pin.
      listening.add(channel);
      stopListening = chip.machine.pins[pin].onEdge((level) => {
        if (acts(level)) gpiote.raise(GPIOTE.EVENTS_IN0 + channel * 4);
      });
    });
    gpiote.onTask(GPIOTE.TASKS_OUT0 + channel * 4, () => {
      if (acts(!output.output)) output.drive(!output.output);
    });
  }
}

export function addPpi(chip: ChipModel): void {
  const count = chip.isNrf52 ? 20 : 16;
  const ppi = new PeripheralModel(chip, "PPI", BASE.PPI, [
    repeated("EEP", PPI.CH0_EEP, count, 8),
    repeated("TEP", PPI.CH0_TEP, count, 8),
    PPI,
  ]);
  let enabled = 0;
  ppi.limit(PPI.CHENSET, 2 ** count - 1);
  ppi.onWrite(PPI.CHENSET, (channels) => {
    enabled |= channels;
  });
  ppi.onWrite(PPI.CHENCLR, (channels) => {
    enabled &= ~channels;
  });
  chip.onEvent = (address) => {
    for (let channel = 0; enabled >> channel !== 0; channel++) {
      if ((enabled & (1 << channel)) === 0 || ppi.get(PPI.CH0_EEP + channel * 8) !== address) continue;
      const task = chip.tasks.get(ppi.get(PPI.CH0_TEP + channel * 8));
      if (task === undefined) throw new SimError(`PPI channel ${channel} leads to no task`);
      task();
    }
  };
}
