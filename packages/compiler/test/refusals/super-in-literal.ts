const sensor = {
  describe() {
    return super.toString(); // refused: super
  },
};
console.log(sensor.describe());
