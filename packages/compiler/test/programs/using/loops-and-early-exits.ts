function open(name: string) {
  console.log("open", name);
  return { name, [Symbol.dispose]: () => console.log("close", name) };
}
function find(names: string[]) {
  using outer = open("bus");
  for (const name of names) {
    using device = open(name);
    if (name === "skip") continue;
    if (name === "stop") break;
    if (name === "hit") return `${outer.name}/${device.name}`;
    console.log("miss", name);
  }
  return "none";
}
console.log(find(["skip", "other", "hit", "unseen"]));
console.log(find(["stop", "unseen"]));
for (using port of [open("a"), null, open("b")]) console.log("use", port?.name);
