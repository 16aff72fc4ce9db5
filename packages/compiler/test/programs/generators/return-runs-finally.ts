function* guarded() {
  try {
    yield 1;
    yield 2;
  } finally {
    console.log("cleanup");
    yield "from finally";
    console.log("cleaned");
  }
}
const started = guarded();
console.log(started.next(), started.return("early"), started.next(), started.next());
const fresh = guarded();
console.log(fresh.return("unstarted"), fresh.next());
function* stubborn() {
  try {
    yield 1;
  } finally {
    return "overridden";
  }
}
const other = stubborn();
console.log(other.next(), other.return("asked"), other.return("finished"));
for (const value of guarded()) {
  console.log(value);
  break;
}
