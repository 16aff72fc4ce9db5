class BusError extends Error {
  constructor(readonly address: number) {
    super(`no answer from ${address}`);
    Object.setPrototypeOf(this, BusError.prototype);
    Error.captureStackTrace?.(this, BusError);
    this.name = "BusError";
  }
}

class AppError extends Error {
  constructor(message: string) {
    super(message);
    Object.setPrototypeOf(this, new.target.prototype);
    if (Error.captureStackTrace) Error.captureStackTrace(this, this.constructor);
  }
}

for (const error of [new BusError(72), new AppError("bad setting")]) {
  console.log(String(error), error instanceof BusError, error instanceof AppError, Object.keys(error));
}
