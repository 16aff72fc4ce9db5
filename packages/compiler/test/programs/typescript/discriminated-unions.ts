type Shape =
  | { kind: "circle"; radius: number }
  | { width: number; height: number; kind: "box" }
  | { kind: "group"; members: Shape[] };
function area(shape: Shape): number {
  switch (shape.kind) {
    case "circle":
      return 3 * shape.radius ** 2;
    case "box":
      return shape.width * shape.height;
    case "group":
      return shape.members.reduce((sum, member) => sum + area(member), 0);
  }
}
const box = { width: 2, height: 1.25, kind: "box" } satisfies Shape;
const shapes: Shape[] = [{ kind: "circle", radius: 2 }, box, { kind: "group", members: [box, box] }];
for (const shape of shapes) {
  console.log(area(shape), "radius" in shape ? shape.radius : shape.kind);
}
