function returned() {
  let value = 1;
  try {
    return value;
  } finally {
    value = 2;
    console.log(value);
  }
}
function nested() {
  try {
    return "outer";
  } finally {
    abandon: try {
      return "inner";
    } finally {
      break abandon;
    }
  }
}
function thrown() {
  try {
    throw "first";
  } finally {
    try {
      throw "second";
    } catch (error) {
      console.log("handled", error);
    }
  }
}
console.log(returned(), nested());
try {
  thrown();
} catch (error) {
  console.log(error);
}
