function raise(value) {
  throw value;
}
const readers = [];
for (const value of [0, -0, 1.5, "", undefined, null, false, { code: 5 }, [1]]) {
  try {
    raise(value);
    console.log("not reached");
  } catch (caught) {
    readers.push(() => caught);
  }
}
for (const read of readers) console.log(read());
try {
  raise({ code: 7, detail: [1, 2] });
} catch ({ code, detail: [first], missing = "default" }) {
  console.log(code, first, missing);
}
