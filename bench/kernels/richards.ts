// Martin Richards's workload: a kernel that passes packets among an idler, a worker, two handlers and two devices.
const IDLER = 0;
const WORKER = 1;
const HANDLER_A = 2;
const HANDLER_B = 3;
const DEVICE_A = 4;
const DEVICE_B = 5;

class Packet {
  next: Packet | null = null;
  cursor = 0;
  readonly data = [0, 0, 0, 0];

  constructor(
    public address: number,
    readonly isWork: boolean,
  ) {}
}

class Queue {
  first: Packet | null = null;

  add(packet: Packet): void {
    packet.next = null;
    let last = this.first;
    if (last === null) {
      this.first = packet;
      return;
    }
    while (last.next !== null) last = last.next;
    last.next = packet;
  }

  take(): Packet | null {
    const packet = this.first;
    if (packet !== null) this.first = packet.next;
    return packet;
  }
}

const tasks: Task[] = [];
let sent = 0;
let holds = 0;

/** A task's id is also its priority. Each action gives the task to run next. */
abstract class Task {
  readonly id = tasks.length;
  readonly lower: Task | null = tasks.length > 0 ? tasks[tasks.length - 1] : null;
  readonly inbox = new Queue();
  isWaiting = true;
  isHeld = false;

  abstract run(packet: Packet | null): Task | null;

  wait(): Task {
    this.isWaiting = true;
    return this;
  }

  hold(): Task | null {
    holds++;
    this.isHeld = true;
    return this.lower;
  }

  release(other: Task): Task {
    other.isHeld = false;
    return other.id > this.id ? other : this;
  }

  send(packet: Packet): Task {
    const receiver = tasks[packet.address];
    const wasEmpty = receiver.inbox.first === null;
    sent++;
    packet.address = this.id;
    receiver.inbox.add(packet);
    return wasEmpty && receiver.id > this.id ? receiver : this;
  }
}

class Idler extends Task {
  override isWaiting = false;
  #bits = 1;
  #turns = 1000;

  run(): Task | null {
    if (--this.#turns === 0) return this.hold();
    const isOdd = (this.#bits & 1) === 1;
    this.#bits = isOdd ? (this.#bits >> 1) ^ 0xd008 : this.#bits >> 1;
    return this.release(tasks[isOdd ? DEVICE_B : DEVICE_A]);
  }
}

class Worker extends Task {
  #handler = HANDLER_A;
  #letter = 0;

  run(packet: Packet | null): Task {
    if (packet === null) return this.wait();
    this.#handler = this.#handler === HANDLER_A ? HANDLER_B : HANDLER_A;
    packet.address = this.#handler;
    packet.cursor = 0;
    for (let i = 0; i < packet.data.length; i++) {
      this.#letter = (this.#letter % 26) + 1;
      packet.data[i] = this.#letter;
    }
    return this.send(packet);
  }
}

class Handler extends Task {
  readonly #work = new Queue();
  readonly #carriers = new Queue();

  run(packet: Packet | null): Task {
    if (packet !== null) (packet.isWork ? this.#work : this.#carriers).add(packet);
    const work = this.#work.first;
    if (work === null) return this.wait();
    if (work.cursor === work.data.length) {
      this.#work.take();
      return this.send(work);
    }
    const carrier = this.#carriers.take();
    if (carrier === null) return this.wait();
    carrier.cursor = work.data[work.cursor++];
    return this.send(carrier);
  }
}

class Device extends Task {
  #pending: Packet | null = null;

  run(packet: Packet | null): Task | null {
    const pending = this.#pending;
    this.#pending = packet;
    if (packet !== null) return this.hold();
    return pending === null ? this.wait() : this.send(pending);
  }
}

function simulate(): void {
  tasks.length = 0;
  for (const Kind of [Idler, Worker, Handler, Handler, Device, Device]) tasks.push(new Kind());
  for (let i = 0; i < 2; i++) tasks[WORKER].inbox.add(new Packet(IDLER, true));
  for (let i = 0; i < 3; i++) {
    tasks[HANDLER_A].inbox.add(new Packet(DEVICE_A, false));
    tasks[HANDLER_B].inbox.add(new Packet(DEVICE_B, false));
  }
  let task: Task | null = tasks[DEVICE_B];
  while (task !== null) {
    if (task.isHeld || (task.isWaiting && task.inbox.first === null)) {
      task = task.lower;
    } else {
      const packet: Packet | null = task.isWaiting ? task.inbox.take() : null;
      task.isWaiting = false;
      task = task.run(packet);
    }
  }
}

for (let round = 0; round < 5; round++) simulate();
console.log(sent * 10_000 + holds);
console.log("done");
setTimeout(() => {}, 3_600_000);
