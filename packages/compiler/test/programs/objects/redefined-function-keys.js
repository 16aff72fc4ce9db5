const scale = (value) => value;
scale.unit = "V";
Object.defineProperty(scale, "name", { enumerable: true });
Object.defineProperty(scale, "length", { enumerable: true });
console.log(Object.keys(scale).join(), Object.getOwnPropertyNames(scale).join());

for (const descriptors of ["", "text", 5]) {
  try {
    console.log(Object.keys(Object.create({}, descriptors)).length);
  } catch (error) {
    console.log(error.name);
  }
}
