namespace Units {
  export const kilo = 1000;
  export let conversions = 0;
  export function toHertz(kilohertz: number): number {
    conversions++;
    return kilohertz * kilo;
  }
}
abstract class Clock {
  constructor(
    protected readonly kilohertz: number,
    public label = "clock",
  ) {}
  abstract divider(): number;
  get hertz(): number {
    return Units.toHertz(this.kilohertz) / this.divider();
  }
}
class Bus extends Clock {
  divider(): number {
    return 4;
  }
}
console.log(new Bus(168_000).hertz, new Bus(1, "slow"), Units.conversions);
