import retry from "retry";

const operation = retry.operation({ retries: 3, minTimeout: 1 });
operation.attempt((attempt) => {
  if (operation.retry(attempt < 3 ? new Error("busy") : undefined)) return;
  console.log(attempt, operation.mainError().message);
});
