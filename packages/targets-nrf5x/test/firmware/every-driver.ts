import { board } from "@solder-os/board";

const bytes = new Uint8Array(4);
const task = board.dispatcher.createTask(() => console.log("interrupted"));
const post = () => void task.post();
const power = board.power();
const results = [];

const input = board.pinInterrupt(board.button.pin, board.button.pull);
input.setHandler(() => power.lockDeepSleep());
input.watch(true, true);
input.setPriority?.(1);

const serial = board.serial({ tx: "P0.14", rx: "P0.15", rts: "P0.16", parity: "even" });
serial.setHandler(() => serial.watch(serial.readByte() < 0, false));
results.push(serial.configure(9600), serial.writeByte(1));

const i2c = board.i2c({ scl: "P0.27", sda: "P0.26" });
results.push(i2c.configure(400_000), i2c.transfer(80, bytes, bytes));

if (board.has("i2cSlave")) {
  const i2cSlave = board.i2cSlave({ scl: "P0.28", sda: "P0.29" });
  i2cSlave.setHandler(post);
  results.push(i2cSlave.listen(80, true), i2cSlave.request(), i2cSlave.result());
  results.push(i2cSlave.startReceive(bytes), i2cSlave.startSend(bytes));
  i2cSlave.close();
}

const spi = board.spi({ sclk: "P0.2", mosi: "P0.4", miso: "P0.5" });
spi.setHandler(post);
results.push(spi.exchange(1), spi.transfer(bytes, bytes, 0), spi.configure({ bits: 8, mode: 3 }, 2_000_000));
results.push(spi.startTransfer(bytes, bytes, 0), spi.abort());
spi.close();

const slave = board.spiSlave({ sclk: "P0.2", mosi: "P0.4", miso: "P0.5", ssel: "P0.7" });
slave.setHandler(post);
results.push(slave.configure({ bits: 8, mode: 1 }), slave.startTransfer(bytes, bytes, 0), slave.abort());

if (board.has("qspi")) {
  const pins = { sclk: "P0.19", ssel: "P0.17", io0: "P0.20", io1: "P0.21", io2: "P0.22", io3: "P0.23" };
  const qspi = board.qspi(pins);
  const command = {
    instruction: { lines: 1, value: 3 },
    address: { lines: 1, bytes: 3 },
    dataLines: 1,
  } as const;
  results.push(qspi.read(command, 0, bytes), qspi.write(command, 0, bytes), qspi.transfer(3, bytes, bytes));
  results.push(qspi.map(command), qspi.readMapped(0, bytes));
  qspi.close();
}

if (board.has("trace")) results.push(board.trace().write(0, bytes));

const analog = board.analogIn("P0.3");
const pwm = board.pwm("P0.12");
results.push(analog.read(), pwm.set(1000, 250), board.watchdog().start(5000), board.random().fill(bytes));
results.push(board.rtc().write(2_147_483_648), board.rtc().read());

const flash = board.flash();
results.push(flash.erase(0x3_f000), flash.program(0x3_f000, bytes), flash.read(0x3_f000, bytes));

const tickers = [board.ticker(), board.lowPowerTicker()];
for (const ticker of tickers) {
  ticker.setPriority?.(2);
  ticker.start(() => {
    pwm.set(50, analog.read() / 2000);
    post();
  });
  ticker.setAlarm(ticker.read() + 10);
}
power.sleep();
for (const port of [input, serial, i2c, slave, analog, pwm, ...tickers]) port.close();
console.log(results.join(" "));
