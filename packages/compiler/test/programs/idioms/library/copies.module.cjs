"use strict";

function merge(target, source) {
  for (let keys = Object.keys(source), i = 0; i < keys.length; i++) target[keys[i]] = source[keys[i]];
}

function Reader(bytes) {
  this.bytes = bytes;
}
merge(Reader.prototype, {
  first() {
    return this.bytes[0];
  },
  last() {
    return this.bytes.at(-1);
  },
  text() {
    return this.bytes.join("-");
  },
  get size() {
    return this.bytes?.length ?? -1;
  },
  // It would be refused if a call of another method could seem to reach it.
  watch() {
    return new Proxy(this, {});
  },
});

function withStatus(state, status) {
  return { ...state, status };
}

function makeState(isReady) {
  const state = { describe: () => "ready", watch: () => new Proxy({}, {}) };
  if (isReady) state.count = 2;
  state[7] = "numbered";
  return state;
}

module.exports = { Reader, withStatus, makeState, spread: (value) => ({ ...value }) };
