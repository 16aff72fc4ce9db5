"""Run in new namespaces: an echo server on loopback, and slirp on a pty that is wired to stdin and stdout."""
import os, pty, select, socket, ssl, subprocess, sys, threading, tty

assert [name for _, name in socket.if_nameindex()] == ["lo"], "this namespace has more than loopback"
subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
socket.sethostname("localhost")  # slirp looks its own name up.
server = socket.create_server(("127.0.0.1", 7))
if folder := os.environ.get("TLS_FOLDER"):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(f"{folder}/server.pem", f"{folder}/server.key")
    server = context.wrap_socket(server, server_side=True)


def echo():
    while True:
        with server.accept()[0] as client:
            while data := client.recv(4096):
                client.sendall(data)


threading.Thread(target=echo, daemon=True).start()
master, slave = pty.openpty()
tty.setraw(slave)
slirp = subprocess.Popen(["slirp-fullbolt", "-P", *sys.argv[1:]], stdin=slave, stdout=slave, stderr=slave)
os.close(slave)
try:
    while True:
        for source in select.select([0, master], [], [])[0]:
            data = os.read(source, 4096)
            if not data:
                sys.exit()
            os.write(1 if source == master else master, data)
except OSError:
    pass  # The pty gives EIO once slirp has ended.
finally:
    slirp.kill()
    slirp.wait()
