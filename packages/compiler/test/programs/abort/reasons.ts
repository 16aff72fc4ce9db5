const plain = new AbortController();
console.log(plain.signal.aborted, plain.signal.reason);
plain.signal.throwIfAborted();
plain.abort();
console.log(plain.signal.aborted, plain.signal.reason.name, plain.signal.reason instanceof Error);
for (const reason of [0, null, "", { code: 7 }]) {
  const controller = new AbortController();
  controller.abort(reason);
  controller.abort("too late");
  try {
    controller.signal.throwIfAborted();
  } catch (thrown) {
    console.log(thrown, thrown === reason);
  }
}
console.log(AbortSignal.abort("at once").reason, AbortSignal.abort().aborted);
