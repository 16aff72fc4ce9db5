class Integer {
  value = 3;
  read() {
    return this.value;
  }
}
class Text {
  padding = null;
  value = "t";
  read(suffix) {
    return this.value + suffix;
  }
}
class Arrow {
  value = 0.5;
  read = () => this.value;
}
class Getter {
  get value() {
    return [1];
  }
  get read() {
    return () => "from getter";
  }
}
const sources = [new Integer(), new Text(), new Arrow(), new Getter(), { read: () => null }];
for (const source of sources) {
  console.log(source.read("!"), source.value);
}
for (const sized of ["abc", [1], new Uint8Array(2), { length: "long" }, 5]) {
  console.log(sized.length, sized.indexOf?.(1));
}
