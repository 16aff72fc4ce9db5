import inflate from "tiny-inflate";

const packed = Uint8Array.from([
  11, 201, 87, 72, 74, 213, 81, 200, 47, 82, 200, 203, 47, 81, 40, 129, 240, 74, 50, 18, 75, 20, 50, 139, 21,
  74, 50, 82, 21, 10, 75, 83, 139, 75, 50, 243, 243, 244, 20, 66, 134, 144, 82, 0,
]);
console.log(new TextDecoder().decode(inflate(packed, new Uint8Array(215))));
try {
  inflate(Uint8Array.of(7, 0), new Uint8Array(8));
} catch (error) {
  console.log(error.message);
}
