const iterable = (iterator) => ({ [Symbol.iterator]: () => iterator });
const more = () => ({ value: 1, done: false });
function fail(message) {
  throw new Error(message);
}
function consume(iterator, bodyThrows) {
  try {
    for (const _ of iterable(iterator)) {
      if (bodyThrows) fail("body");
      break;
    }
    console.log("clean");
  } catch (error) {
    console.log(error instanceof TypeError ? error.name : error.message);
  }
}
consume({ next: more });
consume({ next: () => 5 });
consume({ next: () => fail("next"), return: () => console.log("not closed") });
consume({ next: more, return: () => fail("return") });
consume({ next: more, return: () => fail("return") }, true);
consume({ next: more, return: () => 5 });
consume({});
