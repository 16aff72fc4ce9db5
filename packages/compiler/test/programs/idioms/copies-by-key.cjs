const { Reader, withStatus, makeState, spread } = require("./library/copies.module.cjs");

const reader = new Reader([1, 2, 3]);
console.log(reader.first(), reader.last(), reader.text(), reader.size);

const state = withStatus(withStatus(makeState(reader.first() === 1), "new"), "old");
console.log(state.describe(), state.count, state.status, state[7], Object.keys(state).join());
console.log(Object.entries(spread(["a", "b"])).join(), Object.entries(spread("cd")).join());
