import { board } from "@solder-os/board";
import { AnalogSampler } from "@solder-os/drivers";
import { createCanFrame } from "@solder-os/hal";

const bytes = new Uint8Array(4);
const words = new Uint16Array(2);
const task = board.dispatcher.createTask(() => console.log("interrupted"));
const post = () => void task.post();
const power = board.power();
const results = [];

const input = board.pinInterrupt(board.button.pin, board.button.pull);
input.setHandler(() => power.lockDeepSleep());
input.watch(true, true);

const serial = board.serial({ tx: "PA9", rx: "PA10", parity: "even" });
serial.setHandler(() => serial.watch(serial.readByte() < 0, false));
results.push(serial.configure(9600), serial.writeByte(1));

const i2c = board.i2c({ scl: "D15", sda: "D14" });
results.push(i2c.configure(400_000), i2c.transfer(80, bytes, bytes));

if (board.has("i2cSlave")) {
  const i2cSlave = board.i2cSlave({ scl: "PB10", sda: "PB11" });
  i2cSlave.setHandler(post);
  results.push(i2cSlave.listen(80, true), i2cSlave.request(), i2cSlave.result());
  results.push(i2cSlave.startReceive(bytes), i2cSlave.startSend(bytes));
  i2cSlave.close();
}

const spi = board.spi({ sclk: "D13", mosi: "D11", miso: "D12", ssel: "PC8" });
spi.setHandler(post);
results.push(spi.exchange(1), spi.transfer(bytes, bytes, 0), spi.configure({ bits: 16, mode: 3 }, 2_000_000));
results.push(spi.startTransfer(words, words, 0), spi.abort());

const slave = board.spiSlave({ sclk: "PB13", mosi: "PB15", miso: "PB14", ssel: "PB12" });
slave.setHandler(post);
results.push(slave.configure({ bits: 8, mode: 1 }), slave.startTransfer(bytes, bytes, 0), slave.abort());

if (board.has("qspi")) {
  const qspi = board.qspi({ sclk: "PB2", ssel: "PB6", io0: "PC9", io1: "PC10", io2: "NC", io3: "NC" });
  const command = {
    instruction: { lines: 1, value: 0x3b },
    address: { lines: 1, bytes: 3 },
    dataLines: 2,
  } as const;
  results.push(qspi.read(command, 0, bytes), qspi.write(command, 0, bytes), qspi.transfer(3, bytes, bytes));
  results.push(qspi.map(command), qspi.readMapped(0, bytes));
  qspi.close();
}
if (board.has("random")) results.push(board.random().fill(bytes));

const analog = board.analogIn("A0");
const pwm = board.pwm("D6");
results.push(analog.read(), pwm.set(1000, 250), board.watchdog().start(5000));
results.push(board.rtc().write(2_147_483_648), board.rtc().read());

const flash = board.flash();
results.push(flash.erase(0x0806_0000), flash.program(0x0806_0000, bytes), flash.read(0x0806_0000, bytes));

const crc = board.crc();
crc.start({
  width: 32,
  polynomial: 0x04c1_1db7,
  initial: 0xffff_ffff,
  reflectIn: true,
  reflectOut: true,
  finalXor: 0,
});
crc.update(bytes);
results.push(crc.result());
if (board.has("trace")) {
  const trace = board.trace();
  results.push(trace.write(0, bytes), trace.writeWord(1, 2));
  trace.close();
}

const tickers = [board.ticker()];
if (board.has("lowPowerTicker")) tickers.push(board.lowPowerTicker());
for (const ticker of tickers) {
  ticker.start(post);
  ticker.setAlarm(ticker.read() + 10);
}
power.sleep();
for (const port of [input, serial, i2c, spi, slave, analog, pwm, crc, ...tickers]) port.close();
console.log(results.join(" "));

if (board.has("dma")) {
  const dma = board.dma?.("TIM1_UP");
  dma?.setHandler(post);
  dma?.setPriority?.(1);
  console.log(dma?.write(0x4001_0034, words, "circular"), dma?.position(), dma?.abort());
  dma?.close();

  using sampler = new AnalogSampler(board.analogIn("A1"), {
    rateHz: 8000,
    blockLength: 2,
    dispatcher: board.dispatcher,
  });
  console.log(sampler.tryRead(words), sampler.overruns);
}

const group = board.pinGroup(["PB1", "PB2"]);
input.setHandler(() => group.write(group.read() + 1));

if (board.has("analogOut")) {
  const output = board.analogOut("PA4");
  input.setHandler(() => void output.write(1));
}

if (board.has("can")) {
  const can = board.can({ tx: "PA12", rx: "PA11" });
  const frame = createCanFrame();
  can.setHandler(post);
  console.log(can.configure(500_000, "normal"), can.send(frame), can.receive(frame), can.errors().state);
  can.close();
}
