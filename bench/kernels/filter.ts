interface Stage {
  step(sample: number): number;
}

class Average implements Stage {
  readonly #window = new Int16Array(8);
  #at = 0;
  #sum = 0;

  step(sample: number): number {
    this.#sum += sample - this.#window[this.#at];
    this.#window[this.#at] = sample;
    this.#at = (this.#at + 1) % this.#window.length;
    return this.#sum >> 3;
  }
}

class Clamp implements Stage {
  constructor(
    private readonly low: number,
    private readonly high: number,
  ) {}

  step(sample: number): number {
    return Math.min(this.high, Math.max(this.low, sample));
  }
}

const stages: Stage[] = [new Average(), new Clamp(100, 900), new Average()];
let total = 0;
for (let i = 0; i < 10_000; i++) {
  let sample = (i * 37) & 1023;
  for (const stage of stages) sample = stage.step(sample);
  total += sample;
}
console.log(total);
console.log("done");
setTimeout(() => {}, 3_600_000);
