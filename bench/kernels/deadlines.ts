class Alarm {
  next: Alarm | undefined;

  constructor(
    public dueUs: number,
    readonly periodUs: number,
  ) {}
}

class Schedule {
  #first: Alarm | undefined;

  insert(alarm: Alarm): void {
    let before: Alarm | undefined;
    let after = this.#first;
    while (after !== undefined && after.dueUs <= alarm.dueUs) {
      before = after;
      after = after.next;
    }
    alarm.next = after;
    if (before === undefined) this.#first = alarm;
    else before.next = alarm;
  }

  take(): Alarm | undefined {
    const alarm = this.#first;
    this.#first = alarm?.next;
    return alarm;
  }
}

// A day after boot, so the times need more than 32 bits.
const START_US = 86_400_000_000;
const schedule = new Schedule();
for (let i = 0; i < 24; i++) schedule.insert(new Alarm(START_US + i, 1000 + i * 337));
let nowUs = START_US;
let longestSleepUs = 0;
for (let round = 0; round < 10_000; round++) {
  const alarm = schedule.take();
  if (alarm === undefined) break;
  longestSleepUs = Math.max(longestSleepUs, alarm.dueUs - nowUs);
  nowUs = alarm.dueUs;
  alarm.dueUs += alarm.periodUs;
  schedule.insert(alarm);
}
console.log(nowUs - START_US + longestSleepUs);
console.log("done");
setTimeout(() => {}, 3_600_000);
