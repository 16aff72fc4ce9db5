// Uses every driver that needs a peripheral. It is only built, so the pins need not suit the board.
import { board } from "@solder-os/board";
import * as drivers from "@solder-os/drivers";
import { HardwareClock, sleep } from "@solder-os/timer";

const bytes = new Uint8Array(4);
const spiPins = { sclk: "D13", mosi: "D11", miso: "D12" };
const lowPower = new HardwareClock(board.lowPowerTicker(), board);
await sleep(1, { clock: lowPower });
lowPower.close();

const button = new drivers.Button(board.button, board);
await button.waitForPress();
const edges = new drivers.InterruptIn(board.pinInterrupt("D2", "up"), board);
await edges.waitForEdge();

const carrierDetect = board.pinInterrupt("D3", "up");
const { clock, dispatcher } = board;
const serial = new drivers.Serial(board.serial({ tx: "D1", rx: "D0" }), { clock, dispatcher, carrierDetect });
await serial.poll({ readable: true });
await serial.drain();

const bus = new drivers.SpiBus(board.spi(spiPins), board);
const device = bus.addDevice({ select: board.pin("D10") });
device.transaction(() => device.transfer(bytes, bytes) + device.exchange(1));
await device.transactionAsync(() => device.transferAsync(bytes, bytes));
device.abort();
bus.close();
await new drivers.SpiSlave(board.spiSlave({ ...spiPins, ssel: "D10" }), board).transfer(bytes, bytes);

const slave = new drivers.I2cSlave(board.i2cSlave({ scl: "D15", sda: "D14" }), 0x50, board);
if ((await slave.receive()) === "readAddressed") await slave.write(bytes);
else await slave.read(bytes, { timeout: 10 });
slave.stop();
slave.close();

const qspi = new drivers.Qspi(
  board.qspi({ sclk: "D2", ssel: "D3", io0: "D4", io1: "D5", io2: "D6", io3: "D7" }),
);
const command = { address: { lines: 1, bytes: 3 }, dataLines: 4 } as const;
qspi.transfer(6);
qspi.write(command, 0, bytes);
qspi.read(command, 0, bytes);
qspi.map(command);
qspi.readMapped(0, bytes);

const i2c = new drivers.I2c(board.i2c({ scl: "D15", sda: "D14" }));
i2c.writeRegister(i2c.scan()[0], 0, bytes);
new drivers.PwmOut(board.pwm("D9")).setPulseUs(new drivers.AnalogIn(board.analogIn("A0")).readMillivolts());
new drivers.Watchdog(board.watchdog()).start(new drivers.Random(board.random()).below(1000));
const rtc = new drivers.Rtc(board.rtc());
rtc.write(rtc.read() ?? 1_800_000_000);
const flash = new drivers.Flash(board.flash());
flash.erase(flash.start + flash.size, 0);
flash.program(flash.start + flash.size - 4, bytes);
new drivers.DeepSleepLock(board.power()).close();
const trace = new drivers.Trace(board.trace());
trace.writeText("CRC");
trace.writeWord(new drivers.Crc(drivers.CRC32, { port: board.crc() }).compute(bytes));
