// What the tests of every Cortex-M target package share.

/** Plain memory that logs its writes. Tests give addresses as numbers, apart from the drivers' tables. */
export class FakeBus {
  memory = new Map();
  writes = [];

  read32(address) {
    return this.memory.get(address) ?? 0;
  }

  write32(address, value) {
    this.memory.set(address, value >>> 0);
    this.writes.push([address, value >>> 0]);
  }

  takeWrites() {
    return this.writes.splice(0);
  }
}

export class FakeInterrupts {
  handlers = new Map();
  enabled = new Set();
  masked = false;

  setHandler(interrupt, handler) {
    this.handlers.set(interrupt, handler);
  }

  enable(interrupt) {
    this.enabled.add(interrupt);
  }

  mask() {
    const state = Number(this.masked);
    this.masked = true;
    return state;
  }

  restore(state) {
    this.masked = state === 1;
  }
}
