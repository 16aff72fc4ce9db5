const bytes = new Uint8Array(12);
const view = new DataView(bytes.buffer, 1, 10);
for (const little of [false, true]) {
  view.setUint32(0, 0xfedcba98, little);
  console.log(bytes.join(), view.getUint32(0), view.getInt32(0, true));
  console.log(view.getUint16(1, little), view.getInt16(1, little), view.getInt8(0), view.getUint8(3));
  view.setFloat64(2, -1.1, little);
  console.log(bytes.join(), view.getFloat64(2, little));
  view.setFloat32(0, 0.1, little);
  view.setInt16(4, -2, little);
  view.setInt8(6, 200);
  console.log(view.getFloat32(0, little), view.getUint16(4), view.getUint8(6));
}
for (const offset of [6, 7, -1, 2 ** 32]) {
  try {
    view.setInt32(offset, 1);
    console.log(view.byteOffset, view.byteLength);
  } catch (error) {
    console.log(error.name);
  }
}
