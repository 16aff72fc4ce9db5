async function settle(label, thenable) {
  try {
    console.log(label, await thenable);
  } catch (reason) {
    console.log(label, "rejected", reason);
  }
}
await settle("twice", {
  then(resolve, reject) {
    resolve(1);
    reject(2);
    throw 3;
  },
});
await settle("nested", { then: (resolve) => resolve({ then: (inner) => inner("deep") }) });
await settle("throws", {
  then() {
    throw "from then";
  },
});
await settle("getter", {
  get then() {
    throw "from getter";
  },
});
await settle("not callable", { then: 5 });
class Later {
  value = 9;
  then(resolve) {
    setTimeout(resolve, 1, this.value);
  }
}
await settle("class", new Later());
