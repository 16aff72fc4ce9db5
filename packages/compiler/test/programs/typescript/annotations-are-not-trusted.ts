function double(value: number): number {
  return value + value;
}
console.log(double(2), double("2" as unknown as number), double(undefined as never));
const bytes: number[] = [1, 2];
const beyond: number = bytes[2];
console.log(beyond, beyond + 1, beyond | 0);
interface Reading {
  celsius: number;
}
const parsed: Reading = JSON.parse('{"celsius":"warm"}');
console.log(parsed.celsius + 1);
class Lazy {
  value!: number;
  declare absent: number;
}
console.log(new Lazy(), new Lazy().absent);
