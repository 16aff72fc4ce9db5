import { Mutex } from "async-mutex";

const mutex = new Mutex();
const use = (name) => mutex.runExclusive(async () => console.log(name, mutex.isLocked()));
await Promise.all([use("first"), use("second")]);
