interface Reading<Unit extends string> {
  readonly value: number;
  unit?: Unit;
}
abstract class Sensor<Unit extends string> {
  declare label: string;
  protected offset?: number;
  abstract read(): Reading<Unit>;
  describe(this: Sensor<Unit>): string {
    return `${this.read().value}${this.read().unit!}`;
  }
}
class Thermometer extends Sensor<"C"> {
  override read() {
    return { value: 21.5, unit: "C" } satisfies Reading<"C">;
  }
}
function scale(value: number): number;
function scale(value: string): string;
function scale(value: number | string) {
  return typeof value === "number" ? value * 2 : value.repeat(2);
}
const limits = [1, 2] as const;
console.log(new Thermometer(), new Thermometer().describe(), scale(2), scale("2"), <unknown>limits);
