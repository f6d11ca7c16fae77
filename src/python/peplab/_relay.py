"""The program that `peplab crosscheck --exec` runs for a Python function. It passes the protocol on to the function's process."""
import os
import socket
import sys
import threading


def _pass_input(connection: socket.socket) -> None:
    try:
        for chunk in iter(lambda: os.read(sys.stdin.fileno(), 1 << 16), b""):
            connection.sendall(chunk)
        connection.shutdown(socket.SHUT_WR)
    except OSError:
        pass  # The other side has gone, which the main thread sees too.


def main() -> None:
    port, token = os.environ["PEPLAB_RELAY"].split()
    with socket.create_connection(("127.0.0.1", int(port))) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(token.encode() + b"\n")
        threading.Thread(target=_pass_input, args=(connection,), daemon=True).start()
        for chunk in iter(lambda: connection.recv(1 << 16), b""):
            sys.stdout.buffer.write(chunk)
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
