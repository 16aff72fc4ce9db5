import type { Waveform } from "../time.js";
import type { Terminal } from "../wire.js";

/** Pulses until it is cancelled. `timing` is asked as each period starts, as a timer loads its shadow registers. */
export function* pwmWaveform(
  output: Terminal,
  timing: () => { periodNs: number; pulseNs: number },
): Waveform {
  for (;;) {
    const { periodNs, pulseNs } = timing();
    if (!(periodNs > 0)) throw new RangeError(`a PWM period must be positive, but got ${periodNs} ns`);
    output.drive(pulseNs > 0);
    if (pulseNs > 0 && pulseNs < periodNs) {
      yield pulseNs;
      output.drive(false);
      yield periodNs - pulseNs;
    } else yield periodNs;
  }
}
