class Base {
  get value() {
    return 1;
  }
  set value(next) {
    console.log("base setter", next);
  }
}
class ReadOnly extends Base {
  get value() {
    return 2;
  }
}
class WriteOnly extends Base {
  set value(next) {
    console.log("own setter", next);
  }
}
class Field extends Base {
  value = 3;
}
for (const instance of [new Base(), new ReadOnly(), new WriteOnly(), new Field()]) {
  try {
    instance.value = 9;
  } catch (error) {
    console.log(error.name);
  }
  console.log(instance.value);
}
