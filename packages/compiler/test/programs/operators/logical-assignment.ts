const target = {
  stored: 0,
  get value() {
    console.log("get");
    return this.stored;
  },
  set value(next) {
    console.log("set", next);
    this.stored = next;
  },
};
target.value ??= 1;
target.value &&= 2;
target.value ||= 3;
target.value ||= 4;
target.value &&= null;
console.log((target.value ??= "filled"));
const groups = {};
for (const word of ["ant", "bee", "ape"]) (groups[word[0]] ??= []).push(word);
console.log(groups);
