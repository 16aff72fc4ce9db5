"use strict";
function look() {
  return Object.getOwnPropertyDescriptor(arguments, "callee"); // refused: callee
}
console.log(look());
