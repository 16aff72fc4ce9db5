import { isSame, snapshot, withValue } from "./workload.js";

const PROBE = Uint8Array.of(1, 2, 3, 4, 5);

/** Calls `visit` with every state that a power cut during `action` could leave the devices in. */
export function forEachCut(devices, tears, action, visit) {
  for (const device of devices) {
    device.onPowerCuts(
      (survivor) => visit(devices.map((other) => (other === device ? survivor : other.copy()))),
      tears,
    );
  }
  try {
    return action();
  } finally {
    for (const device of devices) device.onPowerCuts(undefined);
  }
}

/** Judges the states that power cuts leave, and counts them. */
export class PowerCuts {
  states = 0;
  statesInRecovery = 0;

  /** `open` takes the devices, and gives a store. One recovery in `secondCutEvery` is itself cut at every call. */
  constructor({ open, tears = 2, secondCutEvery = 25, probeOptions }) {
    Object.assign(this, { open, tears, secondCutEvery, probeOptions });
  }

  /** Whatever the moment of the cut, the store must be wholly in one of the `allowed` states. */
  during(devices, name, allowed, action, depth = 0) {
    const tears = depth === 0 ? this.tears : 1;
    return forEachCut(devices, tears, action, (survivors) => this.#judge(survivors, name, allowed, depth));
  }

  #judge(devices, name, allowed, depth) {
    this.states++;
    if (depth > 0) this.statesInRecovery++;
    const cutsAgain = depth === 0 && (this.states - this.statesInRecovery) % this.secondCutEvery === 0;
    const step = (states, action) =>
      cutsAgain ? this.during(devices, `recovery from ${name}`, states, action, depth + 1) : action();
    const expectOneOf = (found, states, when) => {
      if (states.some((state) => isSame(found, state))) return;
      throw new Error(`${when} a cut in ${name}, the store has ${JSON.stringify([...found])}`);
    };

    const store = step(allowed, () => this.open(...devices));
    const found = step(allowed, () => snapshot(store));
    expectOneOf(found, allowed, "after");
    const probed = withValue(
      found,
      "probe",
      PROBE.map((byte) => byte + depth),
    );
    step([found, probed], () =>
      store.set(
        "probe",
        PROBE.map((byte) => byte + depth),
        this.probeOptions,
      ),
    );
    expectOneOf(snapshot(this.open(...devices)), [probed], "one set after");
  }

  run(devices, workload, steps) {
    let model = new Map();
    let store = this.during(devices, "the first format", [model], () => this.open(...devices));
    for (let step = 0; step < steps; step++) {
      const { name, after, run } = workload.next(store, model);
      this.during(devices, `step ${step} (${name})`, [model, after], run);
      model = after;
      if (workload.below(8) === 0) store = this.open(...devices);
      if (!isSame(snapshot(store), model)) throw new Error(`step ${step} (${name}) did not take effect`);
    }
    return store;
  }
}
