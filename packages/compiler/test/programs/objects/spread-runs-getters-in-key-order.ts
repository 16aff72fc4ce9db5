const source = {
  get 1() {
    console.log("one");
    return 1;
  },
  get 0() {
    console.log("zero");
    return 0;
  },
};
console.log({ ...source });
