# Puts the board at the end of a line of three, in which each radio hears only the next.
# The folder of this file has the other two images, and gets their consoles.

from System.IO import File, Path

FOLDER = Path.GetDirectoryName(__file__)
PLATFORM = File.ReadAllText(Path.Combine(FOLDER, "platform.txt"))


class NoConsole(object):
    pass


def command(line):
    if not monitor.Parse(line):
        raise RuntimeError(line)


def join_air(number):
    command("sysbus WriteDoubleWord 0x10000060 %d" % number)
    command("sysbus WriteDoubleWord 0x10000064 0")
    command("connector Connect sysbus.radio air")
    command("air SetPosition sysbus.radio %d 0 0" % (10 * number))


def add_board(name, number):
    command('mach create "%s"' % name)
    command('machine LoadPlatformDescription "%s"' % Path.Combine(PLATFORM, "nrf52840.repl"))
    script = Path.Combine(PLATFORM, "nrf52.py")
    exec(compile(File.ReadAllText(script), script, "exec"), {"machine": monitor.Machine, "console": NoConsole()})
    command('sysbus LoadHEX "%s"' % Path.Combine(FOLDER, name + ".hex"))
    command("cpu VectorTableOffset 0")
    command('uart0 CreateFileBackend "%s" true' % Path.Combine(FOLDER, name + ".txt"))
    join_air(number)


command('emulation CreateIEEE802_15_4Medium "air"')
command("air SetRangeWirelessFunction 15")
join_air(3)
add_board("border-router", 1)
add_board("router", 2)
command('mach set "board"')
