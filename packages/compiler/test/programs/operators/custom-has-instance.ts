class Even {
  static [Symbol.hasInstance](value) {
    return typeof value === "number" && value % 2 === 0;
  }
}
for (const value of [1, 2, "2", new Even()]) {
  console.log(value instanceof Even);
}
for (const kind of [Even, {}, 5]) {
  try {
    console.log(4 instanceof kind);
  } catch (error) {
    console.log(error.name);
  }
}
