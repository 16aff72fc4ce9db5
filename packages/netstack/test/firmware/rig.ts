// Two stacks in one firmware, back to back, on a clock that moves only when both are idle. Nothing here allocates
// once it is set up.
import { Status } from "@solder-os/hal";
import { IpStack } from "@solder-os/netstack";

const SLOTS = 16;
const SLOT_BYTES = 1514;

class ManualAlarm {
  timeUs = -1;
  constructor(readonly callback) {}
  set(timeUs) {
    this.timeUs = timeUs;
  }
  cancel() {
    this.timeUs = -1;
  }
}

class ManualClock {
  timeUs = 0;
  alarms = [];
  nowUs() {
    return this.timeUs;
  }
  createAlarm(callback) {
    this.alarms.push(new ManualAlarm(callback));
    return this.alarms[this.alarms.length - 1];
  }
  ringNext() {
    let next: ManualAlarm | undefined;
    for (const alarm of this.alarms) {
      if (alarm.timeUs >= 0 && (next === undefined || alarm.timeUs < next.timeUs)) next = alarm;
    }
    if (next === undefined) return;
    if (next.timeUs > this.timeUs) this.timeUs = next.timeUs;
    next.cancel();
    next.callback();
  }
}

class CableEnd {
  macAddress = Uint8Array.of(2, 0, 0, 0, 0, 0);
  isLinkUp = true;
  other = this;
  /** One frame in so many is lost, and another is damaged. */
  faultPeriod = 0;
  slots = Array.from({ length: SLOTS }, () => new Uint8Array(SLOT_BYTES));
  lengths = new Int32Array(SLOTS);
  taken = 0;
  given = 0;
  sent = 0;
  handler = () => {};
  setHandler(handler) {
    this.handler = handler;
  }
  powerUp() {
    return Status.ok;
  }
  powerDown() {}
  setMembership() {}
  send(frame, length) {
    const { other, faultPeriod } = this;
    if (other.given - other.taken === SLOTS) return Status.wouldBlock;
    this.sent = (this.sent + 1) | 0;
    const phase = faultPeriod > 0 ? this.sent % faultPeriod : -1;
    if (phase === 0) return Status.ok;
    const slot = other.given & (SLOTS - 1);
    other.given = (other.given + 1) | 0;
    other.lengths[slot] = length;
    copyFrame(other.slots[slot], frame, length);
    if (phase === 7) other.slots[slot][length - 1] ^= 0x10;
    return Status.ok;
  }
  receive(buffer) {
    if (this.taken === this.given) return Status.wouldBlock;
    const slot = this.taken & (SLOTS - 1);
    this.taken = (this.taken + 1) | 0;
    copyFrame(buffer, this.slots[slot], this.lengths[slot]);
    return this.lengths[slot];
  }
}

export const meter = { nowUs: () => 0, spentUs: 0 };

/** What a driver would do, which the benchmark leaves out. */
function copyFrame(target, source, length) {
  const startUs = meter.nowUs();
  for (let index = 0; index < length; index++) target[index] = source[index] | 0;
  meter.spentUs += meter.nowUs() - startUs;
}

export const clock = new ManualClock();
export const ends = [new CableEnd(), new CableEnd()];

export function step() {
  let isIdle = true;
  for (const end of ends) {
    if (end.taken === end.given) continue;
    isIdle = false;
    end.handler();
  }
  if (isIdle) clock.ringNext();
}

export function pass(seconds) {
  const endUs = clock.timeUs + seconds * 1_000_000;
  pause.set(endUs);
  while (clock.timeUs < endUs) step();
}

const pause = clock.createAlarm(() => {});

/** Their addresses are 10.0.0.1 and 10.0.0.2. */
export function makeStacks(options) {
  const stacks = ends.map((end, index) => {
    end.other = ends[1 - index];
    end.macAddress[5] = index + 1;
    const stack = new IpStack({ clock, random: (bytes) => bytes.fill(index + 1), ...options });
    const link = stack.addEthernet(end);
    link.setAddress({ address: `10.0.0.${index + 1}`, netmask: "255.255.255.0", gateway: "0.0.0.0" });
    void link.connect();
    return stack;
  });
  pass(20);
  return stacks;
}

/** Gives the two ends of a connection. */
export function connect(stacks, address, port) {
  const [client, listener] = stacks.map((stack) => stack.openStream());
  void listener.bind({ address: "", port });
  void listener.listen(1);
  void client.connect({ address, port });
  pass(5);
  return [client, listener.accept()];
}

export const chunk = new Uint8Array(1460);

/** Gives how many bytes came. */
export function stream(from, to, total, source = chunk) {
  let sent = 0;
  let received = 0;
  while (received < total) {
    for (let count = 1; count > 0 && sent < total; sent += Math.max(count, 0)) count = from.send(source);
    step();
    for (let count = 1; count > 0; received += Math.max(count, 0)) count = to.receive(chunk);
  }
  return received;
}
