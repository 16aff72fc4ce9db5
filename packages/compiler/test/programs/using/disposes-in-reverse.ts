function open(name) {
  console.log("open", name);
  return {
    name,
    [Symbol.dispose]() {
      console.log("close", this.name);
    },
  };
}
function transfer() {
  using bus = open("bus");
  using _absent = null;
  {
    using _inner = open("inner");
  }
  using device = open("device");
  return console.log("returning", bus.name, device.name);
}
transfer();
for (const name of ["skipped", "last", "unused"]) {
  using _item = open(name);
  if (name === "skipped") continue;
  break;
}
for (using item of [open("x"), open("y")]) console.log("using", item.name);
