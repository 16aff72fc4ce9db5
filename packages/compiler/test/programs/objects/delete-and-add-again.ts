const make = () => ({ a: 1, b: 2, c: 3 });
const changed = make();
const untouched = make();
console.log(delete changed.a, delete changed.missing, changed, changed.a, "a" in changed);
changed.a = 4;
console.log(changed, untouched, changed.a + untouched.a);
class Pair {
  left = 1;
  right = 2;
  sum() {
    return this.left + this.right;
  }
}
const pair = new Pair();
console.log(delete pair.left, delete pair.sum, pair.sum(), pair);
for (const key of Object.keys(changed)) delete changed[key];
console.log(changed);
