class Lock {
  static held = 0;
  constructor() {
    Lock.held++;
  }
  [Symbol.dispose]() {
    Lock.held--;
  }
}
function* reader() {
  using _lock = new Lock();
  yield 1;
  yield 2;
}
const abandoned = reader();
abandoned.next();
for (const value of reader()) {
  console.log(value, Lock.held);
  break;
}
console.log(Lock.held);
abandoned.return();
console.log(Lock.held, [...reader()], Lock.held);
