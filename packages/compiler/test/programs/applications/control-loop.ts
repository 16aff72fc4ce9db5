class Controller {
  #integral = 0;
  #previous?: number;
  constructor(private readonly gains: { p: number; i: number; d: number }) {}
  update(error: number, seconds: number): number {
    const { p, i, d } = this.gains;
    this.#integral += error * seconds;
    const slope = (error - (this.#previous ?? error)) / seconds;
    this.#previous = error;
    return Math.max(0, Math.min(100, p * error + i * this.#integral + d * slope));
  }
}
const controller = new Controller({ p: 4, i: 0.5, d: 1 });
let celsius = 20;
for (let step = 0; step <= 200; step++) {
  const power = controller.update(60 - celsius, 0.25);
  celsius += power * 0.03 - (celsius - 20) * 0.02;
  if (step % 25 === 0) console.log(step, celsius, power.toFixed(2));
}
