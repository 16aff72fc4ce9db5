#!/usr/bin/python3
"""The first process of a User-Mode Linux. It starts pppd on the serial line, and runs the commands of its console."""
import ctypes, glob, json, os, subprocess, sys, tty

FINIT_MODULE, POWER_OFF = 313, 0x4321FEDC
MODULES = ["crc-ccitt", "slhc", "ppp_generic", "ppp_async", "ipv6"]
libc = ctypes.CDLL(None, use_errno=True)
root = os.environ["TOOLS"] + "/root"
os.environ["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin"

try:
    tty.setraw(0)
    libc.mount(b"proc", b"/proc", b"proc", 0, None)
    # The second hides the options and scripts of a pppd that the host may have.
    for folder in (b"/run", b"/etc/ppp"):
        libc.mount(b"tmpfs", folder, b"tmpfs", 0, None)
    for name in MODULES:
        [path] = glob.glob(f"{root}/usr/lib/uml/modules/*/kernel/**/{name}.ko", recursive=True)
        if libc.syscall(FINIT_MODULE, os.open(path, os.O_RDONLY), b"", 0) != 0:
            raise OSError(ctypes.get_errno(), f"{name} did not load")
    # A line that nobody holds open loses what it is sent, and one that is not raw echoes it.
    tty.setraw(os.open("/dev/ttyS0", os.O_RDWR | os.O_NOCTTY))
    options = ["local", "nocrtscts", "noauth", "nodetach", "silent", "10.0.0.2:10.0.0.1", "ipv6", "::2,::1"]
    subprocess.Popen([os.environ["TOOLS"] + "/bin/pppd", "/dev/ttyS0", *options], stdin=subprocess.DEVNULL)
    print('=""', flush=True)
    while command := json.loads(sys.stdin.readline()):
        print("=" + json.dumps(subprocess.getoutput(command)), flush=True)
finally:
    libc.reboot(POWER_OFF)
