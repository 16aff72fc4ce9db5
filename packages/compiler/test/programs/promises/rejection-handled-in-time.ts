const early = Promise.reject("handled three jobs later");
async function handleLater() {
  await null;
  await null;
  await null;
  try {
    await early;
  } catch (reason) {
    console.log(reason);
  }
}
handleLater();
let rejectLater;
const watched = new Promise((_, reject) => {
  rejectLater = reject;
});
watched.catch((reason) => console.log("first", reason));
setTimeout(() => {
  rejectLater("from timer");
  watched.catch((reason) => console.log("second", reason));
}, 1);
