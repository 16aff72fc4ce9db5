function Shared() {
  return { shared: true };
}
class Heir extends Shared {} // refused: constructor
console.log(new Heir());
