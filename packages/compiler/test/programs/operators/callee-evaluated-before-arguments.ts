let action = (value) => `old ${value}`;
function replace() {
  action = (value) => `new ${value}`;
  return 1;
}
console.log(action(replace()), action(2));
let receiver = {
  id: "first",
  describe(value) {
    return this.id + value;
  },
};
console.log(receiver.describe(((receiver = { id: "second" }), "!")));
try {
  receiver.describe(console.log("arguments run before the call fails"));
} catch (error) {
  console.log(error.name);
}
