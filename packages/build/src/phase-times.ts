/** How long the phases of the latest build took. */
export class PhaseTimes {
  readonly #milliseconds = new Map<string, number>();

  readonly add = (phase: string, milliseconds: number): void => {
    // Under --watch, the first phase comes round again.
    if (this.#milliseconds.has(phase)) this.#milliseconds.clear();
    this.#milliseconds.set(phase, milliseconds);
  };

  /** Empty for a build for Node, which has no phases. */
  format(): string {
    if (this.#milliseconds.size === 0) return "";
    const total = [...this.#milliseconds.values()].reduce((sum, time) => sum + time);
    const rows = [...this.#milliseconds, ["in all", total] as const];
    return rows.map(([phase, time]) => `${(time / 1000).toFixed(2).padStart(7)} s  ${phase}\n`).join("");
  }
}
