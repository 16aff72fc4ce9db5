class Frame {
  constructor(extended) {
    if (extended) {
      this.high = 1;
      this.low = 2;
    } else {
      this.low = 3;
      this.high = 4;
    }
  }
  stamp() {
    this.time = 7;
  }
}
const frames = [new Frame(true), new Frame(false)];
frames[1].stamp();
for (const frame of frames) {
  console.log(frame, { ...frame }, Object.values(frame), frame.time);
}
