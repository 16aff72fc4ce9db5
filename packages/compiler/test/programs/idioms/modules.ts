import cycle from "./cycle-a.module.cjs";
import shapes from "./index.module.cjs";
import umd, { scale } from "./umd.module.cjs";

console.log(umd.name, umd(2), scale, cycle.report());

console.log(shapes.step(), shapes.max(1, 2), shapes.count, Object.keys(shapes).join());
console.log(
  shapes.settings(),
  shapes.settings({ rate: 300, [`p${cycle.early()}`.repeat(2)]: 1 }),
  shapes.settings("ab"),
);

const square = new shapes.Square(3);
console.log(square.area, square.describe(), square instanceof shapes.Shape, shapes.Square.count);
const meter = new shapes.Meter();
console.log(meter.add().add(4).total, meter.label, Object.keys(meter), shapes.Meter.unit());
try {
  shapes.fail();
} catch (error) {
  console.log(error instanceof shapes.ShapeError, error instanceof Error, error.message);
}

class Native {
  constructor(readonly side: number) {}
}
const [OfClass, OfFunction] = [shapes.derive(Native), shapes.derive(shapes.Square)];
console.log(
  new OfClass(1).side,
  new OfClass(0) instanceof Native,
  new OfFunction(2).area,
  new OfFunction(0).area,
);
