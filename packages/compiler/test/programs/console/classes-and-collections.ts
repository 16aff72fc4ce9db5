class Empty {}
class Point {
  x = 1;
  y = 2;
}
class Pixel extends Point {
  colour = "red";
}
function named() {}
console.log(new Empty(), new Pixel(), [new Point()]);
console.log(Point, Pixel, named, { method() {}, arrow: () => 1 }, [() => 1]);
console.log(
  new Map([
    ["key", { a: 1 }],
    [[1], new Set(["x"])],
  ]),
  new Map(),
  new Set(),
);
console.log({
  get read() {
    return 1;
  },
  set write(_) {},
  get both() {
    return 1;
  },
  set both(_) {},
});
console.log(new Int16Array([-1, 2]), new Float32Array(0), new Uint8Array([1, 255]).buffer);
