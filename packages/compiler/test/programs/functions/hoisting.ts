function scope() {
  console.log(early, typeof declared, declared());
  var early = 1;
  function declared() {
    return early + 1;
  }
  console.log(declared());
  if (early > 5) {
    var never = 2;
  }
  console.log(never);
  {
    console.log(inner());
    function inner() {
      return "block";
    }
  }
}
scope();
function shadow(value) {
  var value;
  return value;
}
console.log(shadow(3));
