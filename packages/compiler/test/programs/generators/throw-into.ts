function* resilient() {
  for (let i = 0; i < 2; i++) {
    try {
      yield i;
    } catch (error) {
      yield `caught ${error}`;
    }
  }
}
function attempt(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log("escaped", error);
  }
}
const running = resilient();
attempt(() => running.next());
attempt(() => running.throw("a"));
attempt(() => running.throw("b"));
attempt(() => running.next());
attempt(() => running.throw("finished"));
attempt(() => resilient().throw("unstarted"));
function* reentrant() {
  try {
    self.next();
  } catch (error) {
    yield error.name;
  }
}
const self = reentrant();
attempt(() => self.next());
