class Logger {
  prefix = ">";
  write(text) {
    return this.prefix + text;
  }
  twice(text) {
    return this.write(text) + this.write(text);
  }
}
const plain = new Logger();
const patched = new Logger();
console.log(patched.twice("a"));
patched.write = (text) => text.length;
console.log(plain.twice("a"), patched.twice("a"), Object.keys(patched));
delete patched.write;
console.log(patched.twice("b"), plain.write === patched.write);
plain.write = plain.write.bind({ prefix: "#" });
console.log(plain.twice("c"));
