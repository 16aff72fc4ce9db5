# Runs one image, inside Renode, whose Python is IronPython 2.7. src/renode/start.ts is the other half.
#
# The folder in SOLDER_RENODE_RUN has the image and the plan, and is given the outcome.
# Descriptor 3 takes the console's output, and descriptor 4 gives its input.

import clr
import System

for assembly in ["Infrastructure", "Renode", "System.Net.Requests"]:
    clr.AddReference(assembly)

from Antmicro.Renode.Core import EmulationManager
from Antmicro.Renode.Core.Extensions import FileLoaderExtensions
from Antmicro.Renode.Peripherals.Bus import BusControllerExtensions
from Antmicro.Renode.PlatformDescription.UserInterface import PlatformDescriptionMachineExtensions
from Antmicro.Renode.Time import TimeInterval
from Antmicro.Renode.Utilities import ReadFilePath
from Microsoft.Win32.SafeHandles import SafeFileHandle
from System import Environment, IntPtr
from System.IO import File, FileAccess, FileStream, Path
from System.Net import IWebRequestCreate, WebRequest
from System.Threading import AutoResetEvent, ManualResetEvent, Thread, ThreadStart

FOLDER = Environment.GetEnvironmentVariable("SOLDER_RENODE_RUN")
BITS_PER_BYTE = 10
DEFAULT_BAUD_RATE = 115200
RETRY_US = 2000
HALT_BYTES = 16


def in_background(work):
    thread = Thread(ThreadStart(work))
    thread.IsBackground = True
    thread.Start()


def open_descriptor(number, access):
    return FileStream(SafeFileHandle(IntPtr(number), False), access, 1)


class NoDownloads(IWebRequestCreate):
    """Renode would fetch any URL that a file names, as many of its own platforms do."""

    def Create(self, uri):
        System.Console.WriteLine("[ERROR] Solder does not let Renode download. Name a copy of the file instead.")
        raise System.NotSupportedException()


class Console(object):
    def __init__(self):
        self.is_open = True
        self.on_input = lambda: None
        self._output = open_descriptor(3, FileAccess.Write)
        self._chunk = System.Array.CreateInstance(System.Byte, 4096)
        self._sent = self._length = 0
        self._wants_more = AutoResetEvent(False)

    def offer(self, uart, byte):
        """Says whether the byte was taken. A platform replaces this, to hold input while the receiver is off."""
        uart.WriteChar(byte)
        return True

    def connect(self, machine, uart):
        self._machine = machine
        self._uart = uart
        uart.CharReceived += self._write
        in_background(self._read)

    def _write(self, byte):
        if self.is_open:
            self._output.WriteByte(byte)

    def _read(self):
        source = open_descriptor(4, FileAccess.Read)
        while True:
            self._sent = 0
            self._length = source.Read(self._chunk, 0, self._chunk.Length)
            if self._length == 0:
                return
            self._machine.LocalTimeSource.ExecuteInNearestSyncedState(self._send_next)
            self._wants_more.WaitOne()

    def _send_next(self, _):
        """Renode's UARTs take bytes at any rate, so the line's is kept here."""
        if self._sent == self._length:
            self._wants_more.Set()
            return
        self.on_input()
        delay_us = RETRY_US
        if self.offer(self._uart, self._chunk[self._sent]):
            self._sent += 1
            delay_us = BITS_PER_BYTE * 1000000 // (int(self._uart.BaudRate) or DEFAULT_BAUD_RATE) + 1
        self._machine.ScheduleAction(TimeInterval.FromMicroseconds(delay_us), self._send_next)


class IdleSkipper(object):
    """
    Renode's threads meet after each quantum of 100 us, which takes about as long in real time. Models put work off
    until then, so the quantum must be short while the core runs. While it sleeps, one quantum leads to the next timer.
    """

    LONGEST = TimeInterval.FromMilliseconds(50)

    def __init__(self, machine, cpu):
        self._clock = machine.ClockSource
        self._time = machine.LocalTimeSource
        self._usual = self._time.Quantum
        self._is_asleep = self._is_watching = self._was_quiet = False
        cpu.AddHookAtWfiStateChange(self._note_sleep)

    def expect_waking(self):
        self._was_quiet = False
        self._time.Quantum = self._usual

    def _note_sleep(self, is_asleep):
        self._is_asleep = is_asleep
        self.expect_waking()
        if is_asleep and not self._is_watching:
            self._is_watching = True
            self._time.ExecuteInNearestSyncedState(self._choose_quantum)

    def _choose_quantum(self, _):
        self._is_watching = self._is_asleep
        if not self._is_asleep:
            return
        # A core that was woken just now still looks asleep, so a quantum with no event has to pass first.
        free = TimeInterval.Min(self._clock.NearestLimitIn, self.LONGEST)
        is_quiet = free.Ticks > 2 * self._usual.Ticks
        if is_quiet and self._was_quiet:
            self._time.Quantum = free - self._usual
        else:
            self.expect_waking()
        self._was_quiet = is_quiet
        self._time.ExecuteInNearestSyncedState(self._choose_quantum)


class Run(object):
    """Each public method is a step that a plan may have, and takes one text."""

    def __init__(self):
        self.command('mach create "board"')
        self._machine = monitor.Machine
        self._console = Console()
        self._ended = ManualResetEvent(False)
        self._status = None

    def enter(self, folder):
        Environment.CurrentDirectory = folder

    def command(self, line):
        if not monitor.Parse(line):
            raise RuntimeError("")

    def load(self, path):
        """Goes round the monitor, in which a path would need quoting."""
        extension = Path.GetExtension(path).lower()
        if extension == ".repl":
            PlatformDescriptionMachineExtensions.LoadPlatformDescription(self._machine, path)
        elif extension == ".py":
            names = {"__file__": path, "machine": self._machine, "monitor": monitor, "console": self._console}
            exec(compile(File.ReadAllText(path), path, "exec"), names)
        elif not monitor.TryExecuteScript(path):
            raise RuntimeError("")

    def describe(self, text):
        PlatformDescriptionMachineExtensions.LoadPlatformDescriptionFromString(self._machine, text)

    def console(self, name):
        self._console.connect(self._machine, self._machine["sysbus." + name])

    def image(self, name):
        bus = self._machine.SystemBus
        stem = Path.Combine(FOLDER, name)
        FileLoaderExtensions.LoadHEX(bus, ReadFilePath(stem + ".hex"))
        BusControllerExtensions.LoadSymbolsFrom(bus, ReadFilePath(stem + ".elf"))
        cpu = list(bus.GetCPUs())[0]

        # Renode would guess the vector table from the symbols, and so skip a bootloader.
        def boot_from_zero(_):
            cpu.VectorTableOffset = 0

        halt_address = BusControllerExtensions.GetSymbolAddress(bus, "so_halt")
        halt_code = list(bus.ReadBytes(halt_address, HALT_BYTES))

        # An update may have put other code there.
        def halt(_cpu, _address):
            if list(bus.ReadBytes(halt_address, HALT_BYTES)) == halt_code:
                self._end(int(cpu.GetRegister(0).RawValue) & 0xFF)

        boot_from_zero(None)
        self._machine.MachineReset += boot_from_zero
        cpu.AddHook(halt_address, halt)

    def duration(self, milliseconds):
        delay = TimeInterval.FromMilliseconds(System.UInt64.Parse(milliseconds))
        self._machine.ScheduleAction(delay, lambda _: self._end(0))

    def skip_idle_time(self, _):
        emulation = EmulationManager.Instance.CurrentEmulation
        emulation.MasterTimeSource.AdvanceImmediately = True
        # Another machine, or anything outside but the host, which is always there, could wake the core at any moment.
        if emulation.MachinesCount == 1 and len(list(emulation.ExternalsManager.Externals)) == 1:
            skipper = IdleSkipper(self._machine, list(self._machine.SystemBus.GetCPUs())[0])
            self._console.on_input = skipper.expect_waking

    def announce(self, line):
        System.Console.WriteLine("\n" + line)

    def start(self, _):
        emulation = EmulationManager.Instance.CurrentEmulation
        emulation.StartAll()
        self._ended.WaitOne()
        emulation.PauseAll()
        File.WriteAllText(Path.Combine(FOLDER, "status"), str(self._status))

    def _end(self, status):
        if self._status is None:
            self._status = status
            self._console.is_open = False
            self._ended.Set()


def end_with_solder():
    """Nothing is sent this way, so the read returns only once the command is gone, even if it was killed."""
    try:
        open_descriptor(3, FileAccess.Read).ReadByte()
    finally:
        Environment.Exit(1)


def follow_plan():
    words = File.ReadAllText(Path.Combine(FOLDER, "plan")).split("\0")
    run = Run()
    for step, text in zip(words[0::2], words[1::2]):
        try:
            getattr(run, step)(text)
        except Exception as error:
            File.WriteAllText(Path.Combine(FOLDER, "failure"), u"%s\0%s" % (text, error))
            return


# The longest prefix wins, and .NET's own end at the colon.
for scheme in ["http", "https", "ftp"]:
    WebRequest.RegisterPrefix(scheme + ":/", NoDownloads())
in_background(end_with_solder)
follow_plan()
