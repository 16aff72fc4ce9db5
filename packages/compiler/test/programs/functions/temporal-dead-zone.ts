function attempt(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log(error.name);
  }
}
function scope() {
  const read = () => late;
  const write = () => (late = 5);
  attempt(read);
  attempt(write);
  attempt(() => typeof late);
  attempt(() => new Later().id);
  let late = 1;
  class Later {
    id = 7;
  }
  attempt(read);
  attempt(write);
  attempt(() => new Later().id);
}
scope();
attempt(() => {
  const itself = [1].map(() => itself);
  return itself;
});
