async function connect(attempt) {
  await null;
  console.log("attempt", attempt);
  throw new Error(`refused ${attempt}`);
}
connect(1).catch((error) => {
  console.log("handled", error.message);
});
connect(2).then(() => {
  console.log("not reached");
});
Promise.resolve()
  .then(() => {})
  .then(() => {})
  .then(() => console.log("jobs drain before the report"));
setTimeout(() => console.log("the timer never runs"), 20);
