class BusError extends Error {
  name = "BusError";
  constructor(address, options) {
    super(`no answer from ${address}`, options);
    this.address = address;
  }
}
class Timeout extends BusError {
  get retry() {
    return true;
  }
}
class Unnamed extends RangeError {}
const errors = [
  new BusError(8),
  new Timeout(9, { cause: "clock" }),
  new Unnamed("wide"),
  new TypeError(),
  Error("called"),
];
for (const error of errors) {
  console.log(error.name, [error.message], `${error}`, error.cause, "cause" in error, error.retry);
  console.log(error instanceof Error, error instanceof BusError, error instanceof RangeError);
  console.log(Object.keys(error), JSON.stringify(error));
}
