import pRetry from "p-retry";

async function connect(attempt) {
  if (attempt < 3) throw new Error("busy");
  return attempt;
}
console.log(await pRetry(connect, { retries: 5, minTimeout: 1 }));
