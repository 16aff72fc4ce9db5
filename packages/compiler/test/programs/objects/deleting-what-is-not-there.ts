function attempt(action) {
  try {
    console.log(action());
  } catch (error) {
    console.log(error.name);
  }
}
const frozen = Object.freeze({ kept: 1 });
attempt(() => delete frozen.missing);
attempt(() => delete frozen.kept);
attempt(() => delete "abc".missing);
attempt(() => delete "abc"[1]);
attempt(() => delete new Uint8Array(1)[5]);
attempt(() => delete new Uint8Array(1)[0]);
class Fixed {}
attempt(() => {
  Fixed.prototype = {};
});
