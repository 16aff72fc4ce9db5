import type { VirtualTime } from "./time.js";
import type { Wire } from "./wire.js";

/** Records wires as a value change dump, in whole nanoseconds, from now until `close`. */
export class VcdWriter {
  readonly #time: VirtualTime;
  readonly #write: (text: string) => void;
  readonly #stops: (() => void)[];
  #stampNs = -1;

  constructor(time: VirtualTime, wires: readonly Wire[], write: (text: string) => void) {
    this.#time = time;
    this.#write = write;
    write("$timescale 1 ns $end\n$scope module board $end\n");
    for (const [index, wire] of wires.entries()) {
      // A space would end the name, a dot would start a scope, and a dollar a command.
      write(`$var wire 1 w${index} ${wire.name.replace(/\W/g, "_")} $end\n`);
    }
    write("$upscope $end\n$enddefinitions $end\n");
    this.#stops = wires.map((wire, index) => {
      const record = (): void => {
        this.#stamp(Math.round(time.nowNs));
        write(`${wire.state === undefined ? "z" : Number(wire.state)}w${index}\n`);
      };
      record();
      return wire.onChange(record);
    });
  }

  close(): void {
    for (const stop of this.#stops.splice(0)) stop();
    // Readers show a value only up to the last time in the file.
    this.#stamp(Math.max(Math.round(this.#time.nowNs), this.#stampNs + 1));
  }

  #stamp(timeNs: number): void {
    if (timeNs > this.#stampNs) this.#write(`#${timeNs}\n`);
    this.#stampNs = timeNs;
  }
}
