import { read, write } from "ieee754";

const bytes = new Uint8Array(4);
for (const value of [0, 1.5, -273.15, 65504, 1e-7]) {
  write(bytes, value, 0, false, 23, 4);
  const single = read(bytes, 0, false, 23, 4);
  write(bytes, value, 0, true, 10, 2);
  console.log(single, read(bytes, 0, true, 10, 2), bytes[0], bytes[1]);
}
