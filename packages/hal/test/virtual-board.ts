/** A clock and a dispatcher on virtual time, for the tests of the subsystems. Nothing runs until `advance`. */
export function createVirtualBoard() {
  let nowUs = 0;
  const alarms = new Map();
  const tasks = new Map();

  function runNext(untilUs) {
    for (const [task, callback] of tasks) {
      tasks.delete(task);
      callback();
      return true;
    }
    const [first] = [...alarms].sort(([, a], [, b]) => a.timeUs - b.timeUs);
    if (first === undefined || first[1].timeUs > untilUs) return false;
    const [alarm, { timeUs, callback }] = first;
    alarms.delete(alarm);
    nowUs = Math.max(nowUs, timeUs);
    callback();
    return true;
  }

  const board = {
    holds: 0,
    clock: {
      nowUs: () => nowUs,
      createAlarm(callback) {
        const alarm = {
          set(timeUs) {
            alarms.delete(alarm);
            alarms.set(alarm, { timeUs, callback });
          },
          cancel: () => void alarms.delete(alarm),
        };
        return alarm;
      },
    },
    dispatcher: {
      createTask(callback) {
        const task = {
          post() {
            if (tasks.has(task)) return false;
            tasks.set(task, callback);
            return true;
          },
          cancel: () => void tasks.delete(task),
        };
        return task;
      },
      hold: () => void board.holds++,
      release: () => void board.holds--,
    },
    /** Whether a program on this board would end. */
    get idle() {
      return alarms.size === 0 && tasks.size === 0 && board.holds === 0;
    },
    /** Lets time pass while nothing runs, as a slow callback does. */
    stall(ms) {
      nowUs += ms * 1000;
    },
    advance(ms = 0) {
      const untilUs = nowUs + ms * 1000;
      while (runNext(Math.max(untilUs, nowUs))) {}
      nowUs = Math.max(nowUs, untilUs);
    },
  };
  return board;
}
